package org.riskset.cohort.time;

import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import org.riskset.base.Refusal;

/** Parses the instants in a request. */
public final class Instants {
  private Instants() {}

  /** Reads a space as a +, because an unescaped + in a URL arrives as a space. */
  public static Instant parse(String text) {
    try {
      OffsetDateTime time = OffsetDateTime.parse(text.replace(' ', '+'));
      if (time.getYear() >= 1 && time.getYear() <= 9999) {
        return time.toInstant();
      }
    } catch (DateTimeParseException unreadable) {
      // refused below
    }
    throw Refusal.malformed("%s is not an instant such as 2020-03-31T18:00:00Z.", quote(text));
  }
}
