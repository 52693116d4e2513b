package org.riskset.method.terms;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Term;
import org.riskset.result.Warning;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.HazardFit;

/**
 * {@code cluster} and {@code frailty}: patients, or a patient's events, that are not independent.
 */
public final class Clustering {
  /** Below about this many, the sandwich variance is known to be too small. */
  private static final int ENOUGH = 30;

  private static final String PATIENT = "patient";

  public static final Parameter<String> CLUSTER =
      Parameter.category(
              "cluster",
              List.of(),
              Message.of("Use the sandwich variance by this category, such as the site."))
          .seldomUsed()
          .listedIfGiven();
  public static final Parameter<String> FRAILTY =
      Parameter.category(
              "frailty",
              List.of(PATIENT),
              Message.of(
                  "A gamma frailty that is shared within this category, or by a patient's events."))
          .seldomUsed()
          .listedIfGiven();

  private Clustering() {}

  private static Stream<String> named(AnalysisContext context) {
    return Stream.of(CLUSTER, FRAILTY).flatMap(own -> context.arguments().all(own).stream());
  }

  public static boolean isAsked(AnalysisContext context) {
    return named(context).findAny().isPresent();
  }

  public static boolean isByPatient(AnalysisContext context) {
    return context.arguments().all(FRAILTY).contains(PATIENT);
  }

  /** Adds the category of the clusters, if there is one, to the variables that rows must have. */
  public static List<String> with(AnalysisContext context, List<String> others) {
    if (context.arguments().all(CLUSTER).contains(PATIENT)) {
      throw Refusal.invalid(
          "cluster takes a category. The sandwich variance by patient is robust=true in cox, and the default in fine-gray.");
    }
    List<String> categories = named(context).filter(name -> !name.equals(PATIENT)).toList();
    for (String name : categories) {
      if (context.variable(name).levels() == null) {
        throw Refusal.invalid("Clusters are the levels of a category, and %s is a number.", name);
      }
      if (Term.variables(context.get(ModelData.TERMS)).contains(name)) {
        throw Refusal.invalid(
            "%s cannot be both a term and the clusters, since its own errors would be wrong. Use it as one of them.",
            name);
      }
    }
    return Stream.concat(others.stream(), categories.stream()).distinct().toList();
  }

  /** Numbers each row's cluster from 0. */
  public static int[] ofRows(AnalysisContext context, FittedHazardModel<?> fitted) {
    String name = named(context).findFirst().orElseThrow();
    int[] clusters =
        isByPatient(context)
            ? patients(fitted.rows())
            : fitted.data().rows.combinations(List.of(name));
    if (count(clusters) < 2) {
      throw new NoAnswer(
          Message.of("The selected rows are all in one cluster, and two or more are needed."));
    }
    if (context.totals().varying().contains(name)) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "%s changes over time. Each row counts in the cluster of its own time, as if it were another patient's.",
          name);
    }
    if (count(clusters) < ENOUGH) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "%s",
          context.arguments().has(CLUSTER)
              ? Message.of(
                  "There are fewer than 30 clusters, so the errors tend to be too small, and the limits too narrow.")
              : Message.of(
                  "There are fewer than 30 clusters, so the frailty's variance is uncertain, and the limits do not allow for that."));
    }
    return clusters;
  }

  private static int[] patients(SurvivalRows rows) {
    int[] numbers = new int[rows.size()];
    for (int row = 1; row < numbers.length; row++) {
      numbers[row] = numbers[row - 1] + (rows.isSamePatient(row) ? 0 : 1);
    }
    return numbers;
  }

  public static int count(int[] clusters) {
    return Arrays.stream(clusters).max().orElse(-1) + 1;
  }

  /** The clusters' scores add up to 0, so Wald's test needs more clusters than coefficients. */
  public static @Nullable ChiSquareTest wald(HazardFit fit, @Nullable Integer clusters) {
    return clusters != null && clusters <= fit.degreesOfFreedom() ? null : fit.wald();
  }

  /** The label of a category of clusters, or of the patient. */
  public static String label(Presentation in, Parameter<String> parameter) {
    String name = in.get(parameter);
    return name.equals(PATIENT) ? in.language().word(name) : in.labels().variable(name);
  }

  public static Stream<Message> sentences(Presentation in, @Nullable Integer clusters) {
    return Stream.ofNullable(clusters)
        .map(
            count ->
                Message.of(
                    "The limits allow for clustering by %s (clusters: %s).",
                    label(in, CLUSTER), count));
  }

  /** Adds to the description of a model how it allows for clusters, if it does. */
  public static Message described(Presentation in, Message model) {
    if (in.find(FRAILTY).isPresent()) {
      return Message.of("%s A gamma frailty is shared by %s.", model, label(in, FRAILTY));
    }
    return in.find(CLUSTER).isPresent()
        ? Message.of(
            "%s Errors are from the sandwich variance, clustered by %s.", model, label(in, CLUSTER))
        : model;
  }
}
