package org.riskset.format.redcap;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.format.Spelling;

/** The names that REDCap gives the columns of an export. */
public final class RedcapNames {
  public static final String EVENT = "redcap_event_name";
  public static final String REPEAT_INSTRUMENT = "redcap_repeat_instrument";
  public static final String REPEAT_INSTANCE = "redcap_repeat_instance";
  public static final String GROUP = "redcap_data_access_group";

  /** Separates a checkbox field's name from the code of one box. */
  public static final String BOX = "___";

  /** The heading of one box in a labelled export: its field's label, and then its choice's. */
  public static final Pattern BOX_LABEL = Pattern.compile("(?s)(.*?)\\s*+\\(choice='?(.*?)'?\\)");

  static final String COMPLETE = "_complete";
  static final String COMPLETE_LABEL = "complete?";
  static final String TIMESTAMP_LABEL = "survey timestamp";

  private static final Map<String, String> BY_LABEL =
      Map.of(
          "event name", EVENT,
          "repeat instrument", REPEAT_INSTRUMENT,
          "repeat instance", REPEAT_INSTANCE,
          "data access group", GROUP,
          "survey identifier", "redcap_survey_identifier");

  private RedcapNames() {}

  /**
   * Returns the raw name of a column that REDCap adds, from its label or its name, or else null.
   */
  static @Nullable String ofSystem(String heading) {
    String folded = Spelling.fold(heading);
    return BY_LABEL.containsValue(folded) ? folded : BY_LABEL.get(folded);
  }

  /** Whether these are the headings of an export, raw or labelled. */
  public static boolean areOfExport(List<String> headings) {
    List<String> folded =
        headings.stream().map(Spelling::fold).filter(name -> !name.isEmpty()).toList();
    if (folded.size() < 2) {
      return false;
    }
    long statuses =
        folded.stream()
            .filter(name -> name.endsWith(COMPLETE) || name.equals(COMPLETE_LABEL))
            .count();
    String last = folded.get(folded.size() - 1);
    return folded.stream().anyMatch(BY_LABEL::containsValue)
        || folded.containsAll(List.of("repeat instrument", "repeat instance"))
        || (statuses > 0
            && (folded.get(0).matches("record[ _]id") || BY_LABEL.containsKey(folded.get(1))))
        || (statuses > 1 && last.equals(COMPLETE_LABEL));
  }

  /** Returns the column of one box. Its code is in lower case, with underscores for signs. */
  public static String ofBox(String field, String code) {
    return field + BOX + code.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]", "_");
  }

  /** Returns the checkbox field of a column, or a blank if the column is not a box. */
  public static String fieldOfBox(String name) {
    return name.substring(0, Math.max(0, name.indexOf(BOX)));
  }
}
