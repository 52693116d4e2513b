package org.riskset.web.analysis;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;
import org.riskset.render.chart.PageChart;
import org.riskset.render.text.AnswerSummary;
import org.riskset.render.text.FormattedTable;
import org.riskset.result.Table;
import org.riskset.rows.select.Selection;

/**
 * An answer formatted for its page.
 *
 * @param lead the first sentence of its reading
 * @param method how it was made
 */
public record AnswerView(
    String lead,
    List<String> findings,
    @Nullable PageChart chart,
    List<String> warnings,
    List<TableView> tables,
    List<Fact> method,
    boolean masked) {
  private static final int MOST_ROWS = 60;

  /** A table as a journal would print it, and with every figure if that is another table. */
  public record TableView(FormattedTable printed, @Nullable FormattedTable whole) {}

  public record Fact(String name, String value) {}

  static AnswerView of(Answer answer, Instant recordedAt, Caller caller, Language language) {
    Presentation in = new Presentation(answer, language);
    AnalysisResult result = answer.result();
    List<String> reading = AnswerSummary.reading(answer, language);
    return new AnswerView(
        reading.stream().findFirst().orElse(""),
        reading.stream().skip(1).toList(),
        PageChart.ifAny(answer, language).orElse(null),
        AnswerSummary.warnings(answer, language),
        answer.tables().stream()
            .map(table -> table(table, result.printed(table, in), in))
            .filter(table -> !table.printed().columns().isEmpty())
            .toList(),
        method(in, recordedAt),
        !caller.may(Permission.ANALYSE));
  }

  private static TableView table(Table whole, Table printed, Presentation in) {
    return new TableView(
        FormattedTable.of(printed, in, MOST_ROWS).namingEvent(in),
        printed.equals(whole) ? null : FormattedTable.of(whole, in, MOST_ROWS));
  }

  private static List<Fact> method(Presentation in, Instant recordedAt) {
    Answer answer = in.answer();
    Language language = in.language();
    List<Fact> facts = new ArrayList<>();
    BiConsumer<Message, String> add =
        (name, value) -> {
          if (!value.isEmpty()) {
            facts.add(new Fact(language.say(name), value));
          }
        };
    add.accept(Message.of("Method"), language.say(answer.analysis().methods().apply(in)));
    add.accept(Message.of("Event"), in.event());
    add.accept(Message.of("Competing outcomes"), in.competing());
    add.accept(Message.of("Conditions"), in.conditions());
    add.accept(Message.of("Follow-up"), in.reshaping().text());
    add.accept(
        Message.of("Strata"),
        in.labels().variables(in.find(CommonParameters.STRATA).orElse(List.of())));
    add.accept(
        Message.of("Cutoff"),
        in.find(CommonParameters.CUTOFF).map(text -> cutoff(in, text)).orElse(""));
    if (answer.totals().shown()) {
      add.accept(Message.of("Patients"), in.number(answer.totals().patients().value()));
      add.accept(Message.of("Events"), in.number(answer.totals().events().value()));
      add.accept(Message.of("Left out"), AnswerSummary.leftOut(answer, language));
    }
    if (in.get(CommonParameters.MISSING) == Selection.Missing.IMPUTE) {
      add.accept(
          Message.of("Missing values"),
          language.say(Message.of("Replaced by the median, or by the commonest level")));
    }
    String when = language.instant(recordedAt, answer.head().definition().timeZone());
    add.accept(
        Message.of("Data"),
        language.say(Message.of("As of position %s, recorded %s", answer.head().position(), when)));
    return facts;
  }

  private static String cutoff(Presentation in, String text) {
    return in.labels().definition().clock() == Clock.DATE
        ? in.language().date(Ticks.toDate(Clock.DATE.parse(text)))
        : text;
  }
}
