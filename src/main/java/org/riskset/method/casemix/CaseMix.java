package org.riskset.method.casemix;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Term;
import org.riskset.rows.select.RowSet;
import org.riskset.stats.Matrices;
import org.riskset.stats.model.Profiles;

/** The distinct values among some patients. Those who have the same share one prediction. */
public final class CaseMix {
  private final FittedHazardModel<?> fitted;
  private final List<String> strata;
  private final List<String> variables;

  /** Each profile's values, in the order of the variables. */
  private final List<List<Double>> profiles = new ArrayList<>();

  private final double[] counts;
  private final int[] profileOfPatient;

  /** The model's strata, by the codes of their levels. */
  private final Map<List<Double>, Integer> numbers = new HashMap<>();

  /**
   * @param rows need not be those that the model was fitted on, but must have its variables
   * @param chosen one row of each patient, or of each set of identical patients
   */
  public CaseMix(FittedHazardModel<?> fitted, List<String> strata, RowSet rows, int[] chosen) {
    this.fitted = fitted;
    this.strata = strata;
    variables =
        Stream.concat(strata.stream(), Term.variables(fitted.terms()).stream()).distinct().toList();
    List<double[]> columns = variables.stream().map(rows::values).toList();
    Map<List<Double>, Integer> known = new HashMap<>();
    profileOfPatient = new int[chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      profileOfPatient[i] = known.computeIfAbsent(valuesAt(columns, chosen[i]), this::add);
    }

    counts = new double[profiles.size()];
    for (int i = 0; i < chosen.length; i++) {
      counts[profileOfPatient[i]] += rows.count(chosen[i]);
    }
    numberStrata();
    variables.forEach(this::requireFitted);
    fitted.terms().stream()
        .flatMap(term -> term.parts().stream())
        .filter(Term.Part::logarithm)
        .forEach(part -> requirePositive(part.variable()));
  }

  private static List<Double> valuesAt(List<double[]> columns, int row) {
    List<Double> values = new ArrayList<>(columns.size());
    for (double[] column : columns) {
      values.add(column[row]);
    }
    return values;
  }

  private int add(List<Double> profile) {
    profiles.add(profile);
    return profiles.size() - 1;
  }

  private void numberStrata() {
    List<double[]> columns = strata.stream().map(fitted.data().rows::values).toList();
    BitSet seen = new BitSet();
    for (int row = 0; row < fitted.rows().size(); row++) {
      int stratum = fitted.rows().stratum(row);
      if (!seen.get(stratum)) {
        seen.set(stratum);
        numbers.put(valuesAt(columns, row), stratum);
      }
    }
  }

  private DoubleStream values(String name) {
    int index = variables.indexOf(name);
    return profiles.stream().mapToDouble(profile -> profile.get(index));
  }

  /** A design would take a level that it has not seen for the reference. */
  private void requireFitted(String name) {
    if (fitted.data().rows.variable(name).levels() == null) {
      return;
    }
    long[] sizes = fitted.data().rows.rowsByLevel(name);
    OptionalDouble unseen = values(name).filter(code -> sizes[(int) code] == 0).min();
    if (unseen.isPresent()) {
      throw new NoAnswer(
          Message.of(
              "The model was fitted on no patient with %s, so it cannot predict for those who have it. Drop that variable from the model, or leave them out with where.",
              level(name, unseen.getAsDouble())));
    }
  }

  private void requirePositive(String name) {
    if (values(name).anyMatch(value -> value <= 0)) {
      throw Refusal.invalid(
          "Some rows have %s at or below 0, which has no logarithm. Leave them out with where=%s>0.",
          name, name);
    }
  }

  private String level(String name, double code) {
    return name + "=" + requireNonNull(fitted.data().rows.variable(name).levels()).name((int) code);
  }

  /** Gives each of the chosen rows its profile's value. */
  public double[] spread(double[] ofProfiles) {
    return Matrices.select(ofProfiles, profileOfPatient);
  }

  /** The patients as they are. */
  public Profiles profiles() {
    return profiles(profiles::get);
  }

  /** The same patients, with one of the model's categories set to a level. */
  public Profiles with(String category, int level) {
    int index = variables.indexOf(category);
    return profiles(
        profile -> {
          List<Double> values = new ArrayList<>(profiles.get(profile));
          values.set(index, (double) level);
          return values;
        });
  }

  private Profiles profiles(IntFunction<List<Double>> valuesOf) {
    return new Profiles(
        counts,
        IntStream.range(0, counts.length).map(i -> stratum(valuesOf.apply(i))).toArray(),
        profile -> {
          List<Double> values = valuesOf.apply(profile);
          return Profile.row(
              fitted.design(), fitted.terms(), name -> values.get(variables.indexOf(name)));
        });
  }

  private int stratum(List<Double> values) {
    Integer number = numbers.get(values.subList(0, strata.size()));
    if (number == null) {
      throw new NoAnswer(
          Message.of(
              "The model was fitted on no patient in the stratum %s, so it cannot predict there. Use fewer strata.",
              IntStream.range(0, strata.size())
                  .mapToObj(i -> level(strata.get(i), values.get(i)))
                  .collect(Collectors.joining(", "))));
    }
    return number;
  }
}
