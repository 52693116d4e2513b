package org.riskset.method.model.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.analysis.label.TermPart;
import org.riskset.analysis.label.TimedColumn;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.ratiocurve.RatiosOverTime;
import org.riskset.stats.Estimate;

/**
 * A coefficient as people read it: a ratio against a named level, or for a round difference.
 *
 * @param part the part of the model that it is in, or nothing if the model has only one
 * @param label for a table or a chart, as in "Sex: Male" or "Age, per 10 years"
 * @param comparison for a sentence, as in "Sex, Male against Female"
 * @param power what the ratio for a difference of 1 is raised to
 * @param row null for a reference level
 */
public record Effect(
    String part,
    String label,
    String comparison,
    double power,
    Kind kind,
    Ratios.@Nullable Row row) {
  /** Whether a coefficient is a ratio of its own, or part of a curve. */
  enum Kind {
    FIXED,
    /** The ratio in one period. */
    PERIOD,
    /** The ratio at time 1, or its change along log t. */
    LOG_TIME,
    /** A whole spline, whose columns are no ratios. Its row is the first column's. */
    SPLINE
  }

  /** Lists the coefficients in order, and each category's reference before its other levels. */
  static List<Effect> of(
      Presentation in, List<? extends Ratios.Row> rows, List<Coding> coding, RatioCurves curves) {
    List<Effect> effects = new ArrayList<>();
    Set<List<String>> listed = new HashSet<>();
    for (Ratios.Row row : rows) {
      String name = row.coefficient().term();
      TimedColumn timed = curves.timed(name).orElse(null);
      String column = timed == null ? name : timed.column();
      List<TermPart> parts = TermPart.split(column, in.labels().definition());
      Effect effect = of(in, row, parts, coding);
      if (curves.varies(column)) {
        effect = effect.inTime(in, timed);
      }
      boolean first = parts.size() == 1 && listed.add(List.of(row.part(), parts.get(0).variable()));
      String reference = first ? reference(parts.get(0), coding) : null;
      if (reference != null) {
        String label = in.labels().group(Map.of(parts.get(0).variable(), reference));
        effects.add(new Effect(effect.part(), label, label, 1, effect.kind(), null));
      }
      if (first || effect.kind() != Kind.SPLINE) {
        effects.add(effect);
      }
    }
    return effects;
  }

  /** The labels and the difference of a column, apart from any coefficient. */
  static Effect ofColumn(Presentation in, String column, List<Coding> coding) {
    return of(in, null, TermPart.split(column, in.labels().definition()), coding);
  }

  /** Says when a changing effect's coefficient holds. One that names no time is for time 1. */
  private Effect inTime(Presentation in, @Nullable TimedColumn timed) {
    boolean slope = timed != null && timed.isSlope();
    Message when;
    if (timed == null) {
      when = Message.of("at %s", in.duration(1));
    } else {
      when =
          slope
              ? Message.of("change per doubling of time")
              : RatiosOverTime.period(in, timed.period());
    }
    return new Effect(
        part,
        in.language().say(Message.of("%s, %s", label, when)),
        in.language().say(Message.of("%s, %s", comparison, when)),
        slope ? power * Math.log(2) : power,
        timed == null || slope ? Kind.LOG_TIME : Kind.PERIOD,
        row);
  }

  /** Whether its ratio can be quoted on its own. */
  boolean isQuotable() {
    return row != null && (kind == Kind.FIXED || kind == Kind.PERIOD);
  }

  private static Effect of(
      Presentation in, Ratios.@Nullable Row row, List<TermPart> parts, List<Coding> coding) {
    if (parts.size() == 1 && parts.get(0).spline()) {
      String label = in.labels().term(TermPart.Shape.SPLINE.of(parts.get(0).variable()));
      return new Effect(partOf(in, row), label, label, 1, Kind.SPLINE, row);
    }
    double power =
        parts.stream().mapToDouble(part -> step(part, coding)).reduce(1, (a, b) -> a * b);
    String label =
        parts.stream().map(part -> label(in, part, coding)).collect(Collectors.joining(" × "));
    String reference = parts.size() == 1 ? reference(parts.get(0), coding) : null;
    if (reference == null) {
      return new Effect(partOf(in, row), label, label, power, Kind.FIXED, row);
    }
    ResultLabels labels = in.labels();
    String variable = parts.get(0).variable();
    Message comparison =
        Message.of(
            "%s, %s against %s",
            labels.variable(variable),
            labels.level(variable, requireNonNull(parts.get(0).level())),
            labels.level(variable, reference));
    return new Effect(
        partOf(in, row), label, in.language().say(comparison), power, Kind.FIXED, row);
  }

  /** A part of a model is named by its kind of ratio. */
  private static String partOf(Presentation in, Ratios.@Nullable Row row) {
    return row == null || row.part().isEmpty() ? "" : in.language().word(row.measure(in));
  }

  private static Optional<Coding> find(TermPart part, List<Coding> coding) {
    return coding.stream().filter(own -> own.variable().equals(part.variable())).findFirst();
  }

  private static @Nullable String reference(TermPart part, List<Coding> coding) {
    return find(part, coding).map(Coding::reference).orElse(null);
  }

  /** An edition of 0.1.0 has no coding, and keeps the ratios that it was issued with. */
  private static double step(TermPart part, List<Coding> coding) {
    return find(part, coding)
        .filter(own -> part.level() == null)
        .map(own -> part.logarithm() ? Math.log(2) : own.per())
        .orElse(1.0);
  }

  private static String label(Presentation in, TermPart part, List<Coding> coding) {
    ResultLabels labels = in.labels();
    String name = part.variable();
    if (part.level() != null) {
      return labels.group(Map.of(name, part.level()));
    }
    double step = step(part, coding);
    Message per;
    if (part.logarithm()) {
      per = step == 1 ? Message.of("per unit of its logarithm") : Message.of("per doubling");
    } else if (labels.definition().covariates().find(name) == null) {
      per = Message.of("after against before");
    } else {
      per = Message.of("per %s", labels.amount(name, step));
    }
    return in.language().say(Message.of("%s, %s", labels.variable(name), per));
  }

  public CoefficientRow coefficient() {
    return requireNonNull(row).coefficient();
  }

  /** The ratio and its limits, for this effect's difference. */
  Estimate ratio(CoefficientRow of) {
    return new Estimate(
        Math.pow(of.ratio(), power),
        Double.NaN,
        Math.pow(of.lower(), power),
        Math.pow(of.upper(), power));
  }

  public Rounded rounded(Presentation in, CoefficientRow of) {
    Estimate ratio = ratio(of);
    return Rounded.ratio(in.language(), ratio.estimate(), ratio.lower(), ratio.upper());
  }
}
