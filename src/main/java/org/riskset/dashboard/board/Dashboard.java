package org.riskset.dashboard.board;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.language.Language;

/**
 * A dashboard as it is stored.
 *
 * @param title empty for the main dashboard until it is renamed
 * @param layout the keys of its panels in order, or null for the default panels
 * @param pinned its pinned analyses, oldest first
 */
public record Dashboard(
    String id, String title, @Nullable List<String> layout, List<Panel> pinned) {
  /** The id of the dashboard that every cohort has. */
  public static final String MAIN = "main";

  public boolean isMain() {
    return id.equals(MAIN);
  }

  public String name(Language language) {
    return title.isEmpty() ? language.say(Message.of("Overview")) : title;
  }

  /** The path of its page. */
  public String path(String cohort) {
    return isMain() ? "/cohorts/" + cohort : folder(cohort);
  }

  /** The path under which its parts lie. */
  public String folder(String cohort) {
    return "/cohorts/" + cohort + "/dashboards/" + id;
  }

  /**
   * Its panels in order, the headline figures first. A standard panel whose category or map has
   * gone is left out.
   */
  public List<Panel> panels(StandardPanels standard) {
    Map<String, Panel> known = new HashMap<>();
    Stream.concat(standard.all().stream(), pinned.stream())
        .forEach(panel -> known.put(panel.key(), panel));
    return Stream.concat(
            (layout == null ? standard.defaults() : layout).stream(),
            pinned.stream().map(Panel::key))
        .distinct()
        .flatMap(key -> Stream.ofNullable(known.get(key)))
        .sorted(Comparator.comparing(panel -> panel.kind() != Panel.Kind.HEADLINES))
        .toList();
  }
}
