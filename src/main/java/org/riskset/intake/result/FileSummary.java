package org.riskset.intake.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.language.Language;

/**
 * Summary figures of a file's patients, for the user to check against what they know.
 *
 * @param outcomes how often each of the cohort's outcomes happened during follow-up
 * @param shortest the shortest time under observation; NaN if there is no patient
 */
public record FileSummary(
    int patients,
    Map<String, Integer> outcomes,
    Unit unit,
    double shortest,
    double median,
    double longest) {
  static final FileSummary EMPTY = empty(Map.of(), Unit.DAYS);

  public static FileSummary empty(Map<String, Integer> outcomes, Unit unit) {
    return new FileSummary(0, outcomes, unit, Double.NaN, Double.NaN, Double.NaN);
  }

  /** Such as: 96 patients, 49 deaths, followed for 31 to 1,000 days (median 400). */
  public Message inWords(Language language) {
    if (patients == 0) {
      return Message.of("No patient can be read.");
    }
    List<Message> counts = new ArrayList<>();
    counts.add(
        patients == 1
            ? Message.of("1 patient")
            : Message.of("%s patients", language.number(patients)));
    outcomes.forEach((name, count) -> counts.add(count(name, count, language)));
    return Message.of(
        "%s, followed for %s to %s %s (median %s).",
        Message.list(counts, counts.size()),
        language.number(shortest),
        language.number(longest),
        language.word(Words.of(unit)),
        language.number(median));
  }

  private static Message count(String outcome, int count, Language language) {
    if (outcome.equals("death")) {
      return count == 1 ? Message.of("1 death") : Message.of("%s deaths", language.number(count));
    }
    return count == 1
        ? Message.of("1 event of %s", outcome)
        : Message.of("%s events of %s", language.number(count), outcome);
  }
}
