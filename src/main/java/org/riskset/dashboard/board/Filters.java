package org.riskset.dashboard.board;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.timeline.Condition;
import org.riskset.engine.Question;
import org.riskset.render.figure.Pace;

/**
 * What a dashboard's bar of filters asks of every panel.
 *
 * @param from the period's first day, or null
 * @param to the period's last day, or null
 * @param pace a day, a week or a month, or null to let the cohort decide
 * @param conditions the site and the categories
 * @param asOf the position of the log, or null for a live dashboard
 */
public record Filters(
    @Nullable LocalDate from,
    @Nullable LocalDate to,
    @Nullable Pace pace,
    List<Condition> conditions,
    @Nullable Long asOf) {
  private static final List<String> OPEN_ENDED = List.of(CommonParameters.TODAY);
  private static final String PERIOD = "period";
  private static final String CHART_FROM = "chartFrom";

  /**
   * A panel's question under the filters.
   *
   * @param followsPeriod false if there is a period, and the question has dates of its own
   * @param fixed whether the question has a position of its own
   */
  public record Governed(String text, boolean followsPeriod, boolean fixed) {
    /** The filters that it does not follow, and why. */
    public List<Message> exceptions() {
      List<Message> exceptions = new ArrayList<>();
      if (!followsPeriod) {
        exceptions.add(
            Message.of("This panel has its own dates, so the period does not apply to it."));
      }
      if (fixed) {
        exceptions.add(
            Message.of(
                "This panel is fixed at its own point of the log, whatever the rest of the dashboard shows."));
      }
      return exceptions;
    }

    public Question question() {
      return Question.parse(text);
    }
  }

  /** The period in words, if there is one. */
  public Optional<Message> period() {
    if (from == null) {
      return Optional.ofNullable(to).map(last -> Message.of("Up to %s", last));
    }
    return Optional.of(
        to == null ? Message.of("Since %s", from) : Message.of("%s to %s", from, to));
  }

  /** The same filters with no first day, for figures that compare with the periods before it. */
  public Filters fromTheStart() {
    return new Filters(null, to, pace, conditions, asOf);
  }

  /** The same filters for a question that sets its own dates. */
  public Filters undated() {
    return new Filters(null, null, null, conditions, asOf);
  }

  /**
   * Applies the filters. Counts by calendar day show the period's days. Any other analysis takes
   * the patients who entered in the period, with all their follow-up. A question keeps any date or
   * position that it has of its own.
   */
  public Governed govern(String text) {
    Question question = Question.parse(text);
    Map<String, List<String>> query = question.arguments().without();
    boolean byDay = question.analysis().has(Analysis.Trait.BY_CALENDAR_DAY);
    String first = byDay ? CHART_FROM : CommonParameters.ENTERED_FROM.name();
    String last = (byDay ? CommonParameters.CUTOFF : CommonParameters.ENTERED_TO).name();
    // A count that runs up to today has no fixed end to keep.
    boolean ends = !query.getOrDefault(last, OPEN_ENDED).equals(OPEN_ENDED);
    boolean follows = period().isEmpty() || !(query.containsKey(first) || ends);
    if (follows) {
      put(query, first, from);
      put(query, last, to);
    }
    boolean fixed = query.containsKey(CommonParameters.AS_OF.name());
    if (!fixed) {
      put(query, CommonParameters.AS_OF.name(), asOf);
    }
    if (!fixed && asOf != null) {
      // The days since then would be counted as days without patients.
      query.remove(CommonParameters.CUTOFF.name(), OPEN_ENDED);
    }
    if (byDay && pace != null) {
      put(query, PERIOD, Words.of(pace));
    }
    List<String> where =
        new ArrayList<>(query.getOrDefault(CommonParameters.WHERE.name(), List.of()));
    conditions.stream().map(Filters::write).filter(own -> !where.contains(own)).forEach(where::add);
    query.put(CommonParameters.WHERE.name(), where);
    return new Governed(question.analysis().name() + queryString(query), follows, fixed);
  }

  private static void put(Map<String, List<String>> query, String name, @Nullable Object value) {
    if (value != null) {
      query.put(name, List.of(value.toString()));
    }
  }

  /** Writes a condition so that a level which starts with an equals sign keeps it. */
  public static String write(Condition condition) {
    return condition.operator().equals("=") && condition.operand().startsWith("=")
        ? condition.variable() + "==" + condition.operand()
        : condition.toString();
  }

  /** Writes a query with its question mark, or nothing if it has no value. */
  public static String queryString(Map<String, List<String>> query) {
    String text = Arguments.write(query);
    return text.isEmpty() ? "" : "?" + text;
  }
}
