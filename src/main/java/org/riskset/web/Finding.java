package org.riskset.web;

import java.time.Instant;
import java.util.List;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.analysis.Answer;
import org.riskset.chart.Charts;
import org.riskset.cohort.Message;
import org.riskset.language.Language;
import org.riskset.report.Reading;
import org.riskset.report.Shown;

/** An answer, ready to show. */
public record Finding(
    String reading,
    String chart,
    List<String> warnings,
    List<Shown> tables,
    String stamp,
    boolean masked) {
  private static final int MOST_ROWS = 60;

  static Finding of(Answer answer, Instant recordedAt, Caller caller, Language language) {
    String when = language.instant(recordedAt, answer.head().definition().timeZone());
    return new Finding(
        Reading.of(answer, language),
        Charts.draw(answer, language),
        answer.warnings().stream().map(warning -> language.say(warning.message())).toList(),
        answer.tables().stream()
            .map(table -> Shown.of(table, language, MOST_ROWS))
            .filter(table -> !table.columns().isEmpty())
            .toList(),
        language.say(Message.of("As of position %s, recorded %s", answer.head().position(), when)),
        !caller.may(Permission.ANALYSE));
  }
}
