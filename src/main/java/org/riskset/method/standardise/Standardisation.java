package org.riskset.method.standardise;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.casemix.CaseMix;
import org.riskset.method.contrast.Contrast;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Term;
import org.riskset.method.model.result.ModelResult;
import org.riskset.method.model.result.Prediction;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.shape.RecordShape;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.RowSet;
import org.riskset.stats.Estimate;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Baseline;
import org.riskset.stats.model.Cox;
import org.riskset.stats.model.MeanSurvival;

/** {@code standardise}, which {@code cox/prediction} takes in place of a profile. */
public final class Standardisation {
  private static final int MOST_LEVELS = 50;

  static final Parameter<String> STANDARDISE =
      Parameter.category(
              "standardise",
              List.of(),
              Message.of(
                  "In place of one patient's values: one of the model's categories. Each level gets the mean curve of all the patients, as if they had that level."))
          .listedIfGiven();

  private final AnalysisContext context;
  private final String name;
  private final FittedHazardModel<Cox> fitted;
  private final RowSet rows;

  private Standardisation(AnalysisContext context, FittedHazardModel<Cox> fitted) {
    this.context = context;
    this.fitted = fitted;
    name = context.get(STANDARDISE);
    rows = fitted.data().rows;
  }

  /**
   * Lets an analysis of Cox's predictions standardise them.
   *
   * @param curve makes the record that the analysis gives for one curve
   */
  public static Analysis addedTo(
      Analysis prediction,
      Function<AnalysisContext, FittedHazardModel<Cox>> fit,
      Parameter<Baseline> baseline,
      Function<List<Prediction.Row>, Prediction> curve) {
    Function<AnalysisContext, AnalysisResult> either =
        context -> {
          check(context);
          return context.arguments().has(STANDARDISE)
              ? new Standardisation(context, fit.apply(context).regular(context))
                  .curves(context.get(baseline), curve)
              : prediction.estimator().apply(context);
        };
    return new Analysis(
            prediction.name(),
            prediction.title(),
            RecordShape.type(StandardisedResult.class, prediction.resultType()),
            either.andThen(StandardisedResult::new),
            new StandardisedInR(prediction.r()),
            prediction.own(),
            prediction.tables(),
            prediction.traits(),
            in -> methods(in, prediction.methods().apply(in)))
        .taking(STANDARDISE, Contrasts.CONTRAST);
  }

  private static Message methods(Presentation in, Message model) {
    return in.find(STANDARDISE).isEmpty()
        ? model
        : Contrasts.described(
            in,
            Message.of(
                "%s Survival is standardised to the patients' first values, with errors by the delta method.",
                model));
  }

  private static void check(AnalysisContext context) {
    String name = context.arguments().find(STANDARDISE).orElse(null);
    if (name == null) {
      if (context.get(Contrasts.CONTRAST)) {
        throw Refusal.invalid(
            "contrast compares standardised curves. Name a category in standardise.");
      }
      return;
    }
    if (!context.get(Profile.PROFILE).isEmpty()) {
      throw Refusal.invalid(
          "standardise averages over all the patients. Leave out the profile's values.");
    }
    if (!context.get(CommonParameters.BY).isEmpty()) {
      throw Refusal.invalid(
          "standardise makes the groups itself. Leave out by, or choose one of its levels with where.");
    }
    if (context.get(Contrasts.CONTRAST) && !context.arguments().has(Curves.TIMES)) {
      throw Refusal.invalid("contrast compares the curves at chosen times. Give times.");
    }
    if (!Term.variables(context.get(ModelData.TERMS)).contains(name)
        && !context.get(CommonParameters.STRATA).contains(name)) {
      throw Refusal.invalid(
          "standardise takes one category that is among the terms or the strata, and %s is not.",
          quote(name));
    }
    if (context.variable(name).levels() == null) {
      throw Refusal.invalid(
          "%s takes categories, and %s is a number. Add a band of it to the cohort's definition.",
          STANDARDISE.name(), name);
    }
  }

  private ModelResult<Prediction> curves(
      Baseline baseline, Function<List<Prediction.Row>, Prediction> curve) {
    int[] levels = levels();
    warn(levels.length);
    double[] times = times(levels.length);
    CaseMix mix = caseMix();
    List<MeanSurvival> means =
        MeanSurvival.of(
            fitted.model(),
            baseline,
            times,
            Arrays.stream(levels).mapToObj(level -> mix.with(name, level)).toList());
    List<ModelResult.Group<Prediction>> groups = new ArrayList<>();
    for (int i = 0; i < levels.length; i++) {
      groups.add(new ModelResult.Group<>(heading(levels[i]), curve.apply(table(times, means, i))));
    }
    return new ModelResult<>(null, new ModelResult.EachGroup<>(groups));
  }

  /** The levels that some row has. */
  private int[] levels() {
    long[] sizes = rows.rowsByLevel(name);
    int[] levels = IntStream.range(0, sizes.length).filter(level -> sizes[level] > 0).toArray();
    if (levels.length > MOST_LEVELS) {
      throw Refusal.invalid(
          "standardise takes at most %s levels, and %s has %s. Narrow them with where.",
          MOST_LEVELS, name, levels.length);
    }
    return levels;
  }

  private void warn(int levels) {
    Curves.warnOfCompeting(context);
    if (context.get(Contrasts.CONTRAST)) {
      Contrasts.requireFixed(context, Contrasts.CONTRAST, name);
      Contrasts.warnIfAlone(context, levels);
    }
    Predictions.warnOfVarying(context);
  }

  private double[] times(int levels) {
    SurvivalRows all = fitted.rows();
    List<Double> times =
        Predictions.times(
            context,
            () ->
                Arrays.stream(
                        Sorted.distinct(
                            IntStream.range(0, all.size())
                                .filter(all::isEvent)
                                .mapToDouble(all::stop)
                                .toArray()))
                    .boxed()
                    .toList());
    Table.checkSize(
        (long) levels * times.size(), Message.of("Choose the times to report with times=."));
    return times.stream().mapToDouble(time -> time).toArray();
  }

  private CaseMix caseMix() {
    RowSet first = context.firstRows(rows.variables());
    return new CaseMix(
        fitted,
        context.get(CommonParameters.STRATA),
        first,
        IntStream.range(0, first.size()).toArray());
  }

  /** Counts those who really had the level, since its curve is no firmer than they make it. */
  private GroupHeading heading(int level) {
    Group group = Group.of(List.of(rows.variable(name)), List.of(level));
    AnalysisContext part = context.within(group);
    part.count(rows.variables());
    return GroupHeading.of(
        group.name(), group.levels(), part.totals().patients(), part.totals().events());
  }

  private List<Prediction.Row> table(double[] times, List<MeanSurvival> means, int index) {
    double level = context.level();
    List<Estimate> own = means.get(index).estimates(level);
    if (index == 0 || !context.get(Contrasts.CONTRAST)) {
      return IntStream.range(0, times.length)
          .mapToObj(i -> new Prediction.Row(times[i], own.get(i)))
          .toList();
    }
    List<Estimate> first = means.get(0).estimates(level);
    double[] covariances = means.get(index).covariances(means.get(0));
    return IntStream.range(0, times.length)
        .mapToObj(
            i ->
                new Prediction.Row(
                    times[i],
                    own.get(i),
                    Contrast.of(own.get(i), first.get(i), covariances[i], level)))
        .toList();
  }
}
