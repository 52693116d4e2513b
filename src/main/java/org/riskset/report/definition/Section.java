package org.riskset.report.definition;

import static org.riskset.base.Message.quote;

import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.time.Clock;
import org.riskset.engine.Question;
import org.riskset.json.Fields;

/**
 * One analysis in a report.
 *
 * @param analysis the name and query as in a URL, such as {@code kaplan-meier?by=sex}
 * @param show the {@link #parts} that a document prints; if empty, all but {@link #RECENT}
 */
public record Section(String title, String analysis, List<String> show) {
  public static final String READING = "reading";
  public static final String CHART = "chart";

  /** The part that shows a surveillance's last periods side by side. */
  public static final String RECENT = "recent";

  public Question question() {
    return Question.parse(analysis);
  }

  /**
   * Returns the question for an edition of the given day. A surveillance ends on that day, unless
   * it has a cutoff.
   */
  public Question question(@Nullable LocalDate today) {
    Question question = question();
    if (today == null) {
      return question;
    }
    boolean open =
        question.analysis().has(Analysis.Trait.BY_CALENDAR_DAY)
            && !question.arguments().has(CommonParameters.CUTOFF);
    return open ? question.until(today) : question.on(today);
  }

  /** Returns the parts that a section with this analysis can show, with their labels. */
  public static Map<String, Message> parts(Analysis analysis) {
    Map<String, Message> parts = new LinkedHashMap<>();
    parts.put(READING, Message.of("Sentence"));
    parts.put(CHART, Message.of("Chart"));
    if (analysis.has(Analysis.Trait.BY_CALENDAR_DAY)) {
      parts.put(RECENT, Message.of("The last five periods"));
    }
    analysis.tables().forEach(table -> parts.putIfAbsent(table.name(), table.title()));
    return parts;
  }

  public boolean shows(String part) {
    return show.isEmpty() ? !part.equals(RECENT) : show.contains(part);
  }

  /**
   * Validates the section. Whether the cohort's data can answer it is only known when an edition is
   * issued.
   */
  void check(Definition definition) {
    Text.checkLine("title", title);
    Text.checkProse("analysis", analysis);
    Question question = question();
    if (question.arguments().has(CommonParameters.AS_OF)) {
      throw Refusal.invalid("All the sections of an edition share one position. Leave asOf out.");
    }
    // With a future cutoff, the answer would depend on the day on which it is computed.
    question
        .arguments()
        .find(CommonParameters.CUTOFF)
        .filter(text -> !text.equals(CommonParameters.TODAY) || definition.clock() != Clock.DATE)
        .ifPresent(
            text ->
                new EventRules(definition, Instant.now())
                    .checkPast(CommonParameters.CUTOFF.name(), definition.clock().parse(text)));
    Set<String> known = parts(question.analysis()).keySet();
    for (String part : show) {
      if (!known.contains(part)) {
        throw Refusal.invalid("show cannot have %s. %s", quote(part), Words.remedy(part, known));
      }
    }
  }

  static Section read(Fields fields) {
    fields.only("title", "analysis", "show");
    return new Section(fields.text("title"), fields.text("analysis"), fields.texts("show"));
  }
}
