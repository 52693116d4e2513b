package org.riskset.format.dataset;

import java.util.List;

/** The ordinary values that a variable declares to be missing, as SPSS allows. */
public record MissingCodes(List<Range> numbers, List<RawText> texts) {
  public static final MissingCodes NONE = new MissingCodes(List.of(), List.of());

  /** It includes both ends, which are equal for a single code. */
  public record Range(double low, double high) {}

  boolean contains(double value) {
    for (Range range : numbers) {
      if (value >= range.low() && value <= range.high()) {
        return true;
      }
    }
    return false;
  }

  boolean contains(RawText value) {
    return texts.contains(value);
  }
}
