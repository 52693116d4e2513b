package org.riskset.format;

/** The mapping setting that would fix a problem. These names are part of the API. */
public enum Remedy {
  /** Translate the value to a level, call it missing, or add the level. */
  LEVEL,
  /** Say what the status code means. */
  STATUS,
  /** Call the value missing. */
  MISSING,
  LIMITS,
  UNIT,
  DECIMAL,
  DATES,
  SWAPPED_DATES,
  EPOCH,
  PARTIAL_DATES,
  SHEET,
  ENCODING,
  NEW_IDS,
  /** Leave out the values of a visit that has no date. */
  UNDATED;

  /** Whether it fixes only one value, and not every problem of its kind in a column. */
  public boolean isForOneValue() {
    return this == LEVEL || this == STATUS || this == MISSING;
  }
}
