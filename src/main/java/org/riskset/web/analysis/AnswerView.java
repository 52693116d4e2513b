package org.riskset.web.analysis;

import java.time.Instant;
import java.util.List;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.chart.PageChart;
import org.riskset.render.text.AnswerSummary;
import org.riskset.render.text.FormattedTable;

/** An answer formatted for a page. */
public record AnswerView(
    String summary,
    PageChart chart,
    List<String> warnings,
    List<FormattedTable> tables,
    String stamp,
    boolean masked) {
  private static final int MOST_ROWS = 60;

  static AnswerView of(Answer answer, Instant recordedAt, Caller caller, Language language) {
    String when = language.instant(recordedAt, answer.head().definition().timeZone());
    return new AnswerView(
        AnswerSummary.of(answer, language),
        PageChart.of(answer, language),
        answer.warnings().stream().map(warning -> language.say(warning.message())).toList(),
        answer.tables().stream()
            .map(table -> FormattedTable.of(table, new Presentation(answer, language), MOST_ROWS))
            .filter(table -> !table.columns().isEmpty())
            .toList(),
        language.say(Message.of("As of position %s, recorded %s", answer.head().position(), when)),
        !caller.may(Permission.ANALYSE));
  }
}
