package org.riskset.report.definition;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.annotation.JsonInclude;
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
 * A part of a report: an analysis, the author's own text, or both.
 *
 * @param analysis the name and query as in a URL, such as {@code kaplan-meier?by=sex}; empty if the
 *     section is only text
 * @param show the {@link #parts} that a document prints; if empty, all but {@link #RECENT}
 * @param text the author's paragraphs, which come before the analysis. Erasure finds them in the
 *     stored JSON by their place after {@code show}.
 */
public record Section(
    String title,
    String analysis,
    List<String> show,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) String text) {
  public static final String READING = "reading";
  public static final String CHART = "chart";

  /** The part that shows a surveillance's last periods side by side. */
  public static final String RECENT = "recent";

  public Section {
    text = AuthorText.tidy(text);
  }

  public Section(String title, String analysis, List<String> show) {
    this(title, analysis, show, "");
  }

  public boolean hasAnalysis() {
    return !analysis.isEmpty();
  }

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
    parts.put(READING, Message.of("Sentences"));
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
    AuthorText.check(text);
    if (hasAnalysis()) {
      checkAnalysis(definition);
    } else if (text.isEmpty()) {
      throw Refusal.invalid("A section needs an analysis, a text, or both.");
    } else if (!show.isEmpty()) {
      throw Refusal.invalid("show names the parts of an analysis, and this section has none.");
    }
  }

  private void checkAnalysis(Definition definition) {
    Text.checkProse("analysis", analysis);
    Question question = question();
    if (question.arguments().has(CommonParameters.AS_OF)) {
      throw Refusal.invalid("All the sections of an edition share one position. Leave asOf out.");
    }
    // With a future cutoff, the answer would depend on the day on which it is computed.
    question
        .arguments()
        .find(CommonParameters.CUTOFF)
        .filter(
            cutoff -> !cutoff.equals(CommonParameters.TODAY) || definition.clock() != Clock.DATE)
        .ifPresent(
            cutoff ->
                new EventRules(definition, Instant.now())
                    .checkPast(CommonParameters.CUTOFF.name(), definition.clock().parse(cutoff)));
    Set<String> known = parts(question.analysis()).keySet();
    for (String part : show) {
      if (!known.contains(part)) {
        throw Refusal.invalid("show cannot have %s. %s", quote(part), Words.remedy(part, known));
      }
    }
  }

  static Section read(Fields fields) {
    fields.only("title", "analysis", "show", "text");
    String text = fields.optional("text", fields::text).orElse("");
    return new Section(
        fields.text("title"),
        fields.has("text") && !fields.has("analysis") ? "" : fields.text("analysis"),
        fields.texts("show"),
        text);
  }
}
