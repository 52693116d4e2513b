package org.riskset.web.cohort;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.Client;
import org.riskset.Surfer;

/** The designer's page, filled in and sent as a browser without scripts would do it. */
final class Designer {
  private static final Pattern CONTROL =
      Pattern.compile(
          "(?s)<input([^>]*)>|<textarea([^>]*)>(.*?)</textarea>|<select([^>]*)>(.*?)</select>");

  private final Surfer browser;
  private final String path;
  private final Map<String, List<String>> values = new LinkedHashMap<>();
  private String page = "";

  Designer(Surfer browser, String address, String... headers) {
    this.browser = browser;
    path = address.replaceFirst("\\?.*", "");
    read(browser.get(address, headers).text());
  }

  private void read(String html) {
    page = html;
    values.clear();
    int start = html.indexOf("<form id=\"design\"");
    String form = html.substring(start, html.indexOf("</form>", start));
    for (MatchResult control : CONTROL.matcher(form).results().toList()) {
      String input = control.group(1);
      if (input != null) {
        if (!input.contains("type=\"checkbox\"") || input.endsWith(" checked")) {
          add(input, attribute(input, "value").replaceAll("[\r\n]", ""));
        }
      } else if (control.group(2) != null) {
        add(control.group(2), unescape(control.group(3)).replaceAll("\r?\n", "\r\n"));
      } else {
        Matcher chosen = Pattern.compile("<option[^>]* selected>").matcher(control.group(5));
        add(
            control.group(4),
            attribute(chosen.find() ? chosen.group() : control.group(5), "value"));
      }
    }
    values.remove("csrf");
  }

  private void add(String tag, String value) {
    values.computeIfAbsent(attribute(tag, "name"), name -> new ArrayList<>()).add(value);
  }

  private static String attribute(String tag, String name) {
    Matcher found = Pattern.compile(" " + name + "=\"([^\"]*)\"").matcher(tag);
    return found.find() ? unescape(found.group(1)) : "";
  }

  private static String unescape(String html) {
    return html.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&#39;", "'")
        .replace("&amp;", "&");
  }

  @CanIgnoreReturnValue
  Designer type(String control, String... typed) {
    assertThat(page).contains("name=\"" + control + "\"");
    values.put(control, List.of(typed));
    return this;
  }

  String value(String control) {
    return String.join(",", values.getOrDefault(control, List.of()));
  }

  String page() {
    return page;
  }

  /** Returns the controls that the error summary links to, each of which must be on the page. */
  List<String> faults() {
    List<String> linked =
        Pattern.compile("<li><a href=\"#(\\w+)\"")
            .matcher(page)
            .results()
            .map(m -> m.group(1))
            .toList();
    linked.forEach(id -> assertThat(page).contains(" id=\"" + id + "\""));
    return linked;
  }

  @CanIgnoreReturnValue
  Designer press(String button, String value) {
    values.put(button, List.of(value));
    send(200);
    return this;
  }

  @CanIgnoreReturnValue
  Designer save(int status) {
    send(status);
    return this;
  }

  private void send(int status) {
    Client.Reply reply = browser.postParts(path, values);
    assertThat(reply.status())
        .as(() -> reply.text().lines().filter(line -> line.contains("<li>")).findFirst().orElse(""))
        .isEqualTo(status);
    if (status != 303) {
      read(reply.text());
    }
  }
}
