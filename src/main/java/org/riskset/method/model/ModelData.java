package org.riskset.method.model;

import static org.riskset.base.Message.quote;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Levels;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.result.Coding;
import org.riskset.result.Warning;
import org.riskset.rows.select.RowSet;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Factor;

/** A model's rows, and the design matrices of its terms. */
public final class ModelData {
  public static final Parameter<List<Term>> TERMS =
      Term.parameter(
          "terms", Message.of("The model's terms, such as age,sex,log(bilirubin),age:sex."));
  public static final Parameter<Map<String, String>> REFERENCE =
      Parameter.of(
              "reference",
              Parameter.Form.REPEATED,
              Settings::parse,
              Message.of(
                  "Another reference level for a category, such as sex=M, or value for a spline, such as age=60."))
          .seldomUsed();

  public final RowSet rows;
  public final Splines splines;
  private final AnalysisContext context;
  private final boolean ofEvents;
  private final Map<String, String> references = new HashMap<>();
  private final Map<Term.Part, Factor> factors = new HashMap<>();
  private final Map<String, String> referencesInUse = new HashMap<>();

  private ModelData(AnalysisContext context, List<Term> terms, RowSet rows) {
    this(context, terms, rows, true);
  }

  private ModelData(AnalysisContext context, List<Term> terms, RowSet rows, boolean ofEvents) {
    this.context = context;
    this.rows = rows;
    this.ofEvents = ofEvents;
    context.arguments().all(REFERENCE).forEach(references::putAll);
    for (String name : references.keySet()) {
      boolean category = Term.variables(terms).contains(name) && !rows.variable(name).numeric();
      if (!category && !Splines.variables(terms).contains(name)) {
        throw Refusal.invalid(
            "reference: %s is not a category among the terms, nor a spline.", quote(name));
      }
    }
    splines = new Splines(context, terms, rows, references);
    if (ofEvents && context.totals().events() == 0) {
      throw new NoAnswer(
          Message.of(
              "The selected rows have no event, so no model can be fitted. Check event, where and cutoff."));
    }
  }

  /** Selects the distinct rows that have values for the terms' variables and for {@code others}. */
  public static ModelData of(AnalysisContext context, List<Term> terms, List<String> others) {
    return new ModelData(context, terms, context.rows(columns(terms, others)));
  }

  /** Takes the patients' values, for a model of something other than their events. */
  public static ModelData ofValues(AnalysisContext context, List<Term> terms, RowSet rows) {
    return new ModelData(context, terms, rows, false);
  }

  /** Selects every patient's own rows. */
  public static ModelData byPatient(
      AnalysisContext context, List<Term> terms, List<String> others) {
    return new ModelData(context, terms, context.patientRows(columns(terms, others)));
  }

  /**
   * Selects rows that can be clustered by patient. Distinct rows do if each patient has only one.
   */
  public static ModelData clustered(
      AnalysisContext context, List<Term> terms, List<String> others) {
    ModelData distinct = of(context, terms, others);
    return distinct.rows.total() == context.totals().patients()
        ? distinct
        : byPatient(context, terms, others);
  }

  /**
   * Selects rows, in a fixed order, for a method that needs unbroken follow-up to a single event.
   */
  public static ModelData ofWholePatients(AnalysisContext context, List<Term> terms) {
    Curves.refuseRecurrent(context);
    if (!context.get(CommonParameters.STRATA).isEmpty()) {
      throw Refusal.invalid("This method has no strata. Use by, to apply it to each group.");
    }
    ModelData data = clustered(context, terms, List.of());
    if (context.totals().interrupted() > 0) {
      throw Refusal.invalid(
          "Some patients have a gap in their rows, where this method is not defined. Use cox or parametric.");
    }
    return new ModelData(context, terms, data.rows.sorted());
  }

  /** Selects rows that can be clustered by patient, in the fixed order that a seed needs. */
  public static ModelData forResampling(
      AnalysisContext context, List<Term> terms, List<String> others) {
    return new ModelData(context, terms, clustered(context, terms, others).rows.sorted());
  }

  public static void requireFixed(AnalysisContext context, List<String> variables) {
    for (String name : variables) {
      if (context.totals().varying().contains(name)) {
        throw Refusal.invalid(
            "%s changes over time, but the incidence part of a cure model needs fixed covariates. Use a baseline covariate of it.",
            name);
      }
    }
  }

  private static List<String> columns(List<Term> terms, List<String> others) {
    return Stream.concat(Term.variables(terms).stream(), others.stream()).distinct().toList();
  }

  public Design design(List<Term> terms) {
    return design(terms, Set.of());
  }

  /** Builds the design for a model that has a baseline for each stratum. */
  public Design stratifiedDesign(List<Term> terms) {
    return design(terms, Set.copyOf(context.get(CommonParameters.STRATA)));
  }

  private Design design(List<Term> terms, Set<String> strata) {
    List<List<Factor>> products =
        terms.stream()
            .map(
                term ->
                    term.parts().stream()
                        .map(part -> factors.computeIfAbsent(part, this::factor))
                        .toList())
            .toList();
    try {
      Design design = Design.of(rows.size(), products, strata);
      if ((long) design.columns() * rows.size() > Runtime.getRuntime().maxMemory() / 64) {
        throw Refusal.tooLarge(
            "The model has too many coefficients for this many rows. Use fewer terms, or strata.");
      }
      return design;
    } catch (Design.TooWide wide) {
      throw tooWide();
    }
  }

  public static Refusal tooWide() {
    return Refusal.tooLarge(
        "A model has at most %s coefficients. Use fewer terms, or strata.", Design.MOST_COLUMNS);
  }

  /** Says how to read the ratio of each variable of the designs that have been built. */
  public List<Coding> coding() {
    return factors.keySet().stream()
        .map(Term.Part::variable)
        .distinct()
        .sorted()
        .map(
            name ->
                referencesInUse.containsKey(name)
                    ? Coding.category(name, referencesInUse.get(name))
                    : Coding.number(name, rows.values(name)))
        .toList();
  }

  private Factor factor(Term.Part part) {
    if (part.spline()) {
      return splines.factor(part);
    }
    String name = part.variable();
    Levels levels = rows.variable(name).levels();
    double[] values = rows.values(name);
    if (rows.variable(name).numeric() || levels == null) {
      return Factor.sharing(part.toString(), part.logarithm() ? logarithms(name, values) : values);
    }
    if (part.logarithm()) {
      throw Refusal.invalid("%s is a category, and has no logarithm.", name);
    }
    int reference = references.containsKey(name) ? levels.require(name, references.get(name)) : 0;
    if (ofEvents && Arrays.stream(values).noneMatch(code -> code == reference)) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "No selected patient has %s, so the first level that someone has is the reference.",
          name + "=" + levels.name(reference));
    }
    long[] sizes = rows.rowsByLevel(name);
    IntStream.range(0, sizes.length)
        .filter(code -> sizes[code] > 0)
        .forEach(code -> context.restsOn(name + "=" + levels.name(code), sizes[code]));
    int first =
        IntStream.range(0, sizes.length)
            .filter(code -> sizes[code] > 0)
            .findFirst()
            .orElse(reference);
    referencesInUse.put(name, levels.name(sizes[reference] > 0 ? reference : first));
    return Factor.category(name, values, levels.names(), reference);
  }

  private static double[] logarithms(String name, double[] values) {
    if (Arrays.stream(values).anyMatch(value -> value <= 0)) {
      throw Refusal.invalid(
          "Some rows have %s at or below 0, which has no logarithm. Leave them out with where=%s>0.",
          name, name);
    }
    return Arrays.stream(values).map(Math::log).toArray();
  }
}
