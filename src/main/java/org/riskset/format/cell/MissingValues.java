package org.riskset.format.cell;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.format.Spelling;
import org.riskset.json.Fields;

/**
 * The spellings that a mapping lists as missing. 99 also matches 99.0, and a date matches other
 * spellings of that day.
 */
public final class MissingValues {
  public static final MissingValues NONE = new MissingValues(List.of());

  private static final Pattern WHOLE_WITH_ZEROS = Pattern.compile("(-?\\d+)[.,]00?");

  private final List<String> listed;
  private final Set<String> spellings = new HashSet<>();
  private final Set<DateText.Reading> dates = new HashSet<>();

  private MissingValues(List<String> listed) {
    this.listed = listed;
    for (String value : listed) {
      spellings.add(normalised(value));
      DateText.Reading date = DateText.of(value).onlyReading();
      if (date != null) {
        dates.add(date);
      }
    }
    // A date cell that holds 0 is any of three dates, according to the program that shows it.
    if (spellings.contains("0") || dates.stream().anyMatch(DateText.SPREADSHEET_ZERO::contains)) {
      dates.addAll(DateText.SPREADSHEET_ZERO);
    }
  }

  /** The {@code missing} field: one spelling, or a list. */
  public static MissingValues read(Fields fields) {
    return new MissingValues(fields.codes("missing"));
  }

  private static String normalised(String value) {
    String folded = Spelling.fold(value);
    Matcher whole = WHOLE_WITH_ZEROS.matcher(folded);
    return whole.matches() ? whole.group(1) : folded;
  }

  public boolean isEmpty() {
    return listed.isEmpty();
  }

  public boolean contains(String cell) {
    return !listed.isEmpty()
        && (spellings.contains(normalised(cell))
            || (!dates.isEmpty() && dates.contains(DateText.of(cell).onlyReading())));
  }
}
