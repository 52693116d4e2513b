package org.riskset.result;

/**
 * A number that a reader of an answer would quote.
 *
 * @param pointer where it is in the answer's fields
 */
public record Headline(String label, Kind kind, String pointer) {
  /** How the number is formatted. Only a count's change is split into its causes. */
  public enum Kind {
    COUNT,
    NUMBER,
    SHARE,
    P
  }
}
