package org.riskset.dashboard.board;

/**
 * One panel of a dashboard.
 *
 * @param key what names it in a layout: a pinned panel's id, or a word such as {@code map:region}
 * @param subject the question of an analysis, the category of a map, or the arguments that a panel
 *     of counts adds to the dashboard's own surveillance question
 */
public record Panel(String key, String title, Kind kind, String subject) {
  /** What a panel shows. */
  public enum Kind {
    HEADLINES,
    /** Counts by calendar period, at the dashboard's pace. */
    COUNTS,
    ANALYSIS,
    MAP,
    QUALITY
  }

  /** An id for the page, whatever letters the key has. */
  public String anchor() {
    return "panel-" + key.replace(':', '-');
  }
}
