package org.riskset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Visits the pages with cookies and forms, and without a browser. */
public final class Surfer {
  public static final String PASSWORD = "a long test password";
  private static final Pattern CSRF = Pattern.compile("name=\"csrf\" value=\"(\\w+)\"");

  private final Client client;
  private final Map<String, String> cookies = new HashMap<>();

  public Surfer(Client client) {
    this.client = client.as(null);
  }

  private Client.Reply send(String method, String path, String body, String... headers) {
    return sendAs("application/x-www-form-urlencoded", method, path, body, headers);
  }

  private Client.Reply sendAs(
      String type, String method, String path, String body, String... headers) {
    Stream<String> all =
        Stream.concat(Stream.of("Cookie", cookies(), "Content-Type", type), Stream.of(headers));
    Client.Reply reply =
        client.send(method, path, body.getBytes(UTF_8), all.toArray(String[]::new));
    reply
        .response()
        .headers()
        .allValues("Set-Cookie")
        .forEach(cookie -> cookies.put(cookie.split("=", 2)[0], cookie.split("[=;]", -1)[1]));
    return reply;
  }

  public Client.Reply get(String path, String... headers) {
    return send("GET", path, "", headers);
  }

  /** With the cookies alone, as another site could make a browser send it. */
  public Client.Reply forge(String method, String path, String type) {
    return client.send(method, path, new byte[0], "Cookie", cookies(), "Content-Type", type);
  }

  public Client.Reply forge(String path, String form) {
    return send("POST", path, form);
  }

  private String csrf() {
    Matcher token = CSRF.matcher(get("/login").text());
    assertThat(token.find()).isTrue();
    return token.group(1);
  }

  public Client.Reply post(String path, String form) {
    return forge(path, "csrf=" + csrf() + "&" + form);
  }

  /** Posts a form as {@code multipart/form-data}. */
  public Client.Reply postParts(String path, Map<String, List<String>> form) {
    String part = "--boundary\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n%s\r\n";
    StringBuilder body = new StringBuilder(String.format(part, "csrf", csrf()));
    form.forEach((name, all) -> all.forEach(one -> body.append(String.format(part, name, one))));
    return sendAs(
        "multipart/form-data; boundary=boundary", "POST", path, body + "--boundary--\r\n");
  }

  @CanIgnoreReturnValue
  public Client.Reply signIn(String name, String password) {
    return post(
        "/login",
        "name="
            + URLEncoder.encode(name, UTF_8)
            + "&password="
            + URLEncoder.encode(password, UTF_8));
  }

  public String cookies() {
    return cookies.entrySet().stream().map(Object::toString).collect(Collectors.joining("; "));
  }
}
