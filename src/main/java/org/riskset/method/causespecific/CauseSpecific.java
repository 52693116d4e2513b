package org.riskset.method.causespecific;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.Curves;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Profile;
import org.riskset.method.model.Splines;
import org.riskset.method.model.Term;
import org.riskset.method.model.result.Prediction;
import org.riskset.method.resampling.Resampling;
import org.riskset.result.Warning;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.AbsoluteRisk;
import org.riskset.stats.model.Bootstrap;
import org.riskset.stats.model.Cox;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Ties;

/** {@code cox/incidence}. */
public final class CauseSpecific {
  /** Each resample keeps its value at every time. */
  private static final long MOST_VALUES = 20_000_000;

  private static final int EVENTS_PER_COEFFICIENT = 10;
  private static final String COMPETING = "competing hazard";

  private final AnalysisContext context;
  private final Ties ties;
  private final List<Term> terms;
  private final List<String> strata;
  private final ModelData data;
  private final Design design;
  private final SurvivalRows rows;

  /** A profile's cumulative incidence, and the resamples from which its errors come. */
  record Incidence(
      List<Prediction.Row> table, @Unmasked("It counts resamples, not patients.") int resamples)
      implements Prediction {
    @Override
    public Optional<Chart> chart(Presentation in) {
      return CurveFindings.chart(
          in, Chart.Curves.Shape.STEPS, Chart.Curves.Direction.RISING, table);
    }
  }

  private CauseSpecific(AnalysisContext context, Ties ties) {
    Curves.refuseRecurrent(context);
    this.context = context;
    this.ties = ties;
    terms = context.get(ModelData.TERMS);
    strata = context.categories(CommonParameters.STRATA);
    data =
        context.get(Resampling.BOOTSTRAP) == 0
            ? ModelData.of(context, terms, strata)
            : ModelData.forResampling(context, terms, strata);
    design = data.stratifiedDesign(terms);
    rows = data.rows.survival(strata);
  }

  /** Declares the analysis, which shares its handling of ties with {@code cox}. */
  public static Analysis analysis(Parameter<Ties> ties) {
    return Predictions.analysis(
            "cox/incidence",
            Message.of("Cox: predicted incidence"),
            Incidence.class,
            context -> new CauseSpecific(context, context.get(ties)).predict(),
            new CauseSpecificInR(),
            ModelData.TERMS,
            ModelData.REFERENCE,
            Splines.KNOTS,
            ties,
            Resampling.BOOTSTRAP,
            Resampling.SEED)
        .describedAs(
            in ->
                Splines.described(
                    in,
                    Message.of(
                        "The cumulative incidence is from one Cox model for the event and one for all competing outcomes together, with ties after %s and errors from the bootstrap.",
                        in.word(ties))));
  }

  private Incidence predict() {
    Profile profile = new Profile(context, data.rows);
    AbsoluteRisk risk =
        new AbsoluteRisk(
            ofEvent(), ofCompeting(), profile.row(design, terms), profile.stratum(strata));
    List<Double> times =
        Predictions.times(context, () -> Arrays.stream(risk.steps()).boxed().toList());
    Bootstrap bootstrap = Resampling.of(context);
    if ((long) bootstrap.resamples() * times.size() > MOST_VALUES) {
      throw Refusal.tooLarge(
          "The resamples multiplied by the times may come to at most %s. Choose the times with times=, or draw fewer resamples.",
          MOST_VALUES);
    }
    AbsoluteRisk.Curve curve =
        risk.at(times.stream().mapToDouble(time -> time).toArray(), bootstrap, context.level());
    warn(curve, bootstrap);
    return new Incidence(
        IntStream.range(0, times.size())
            .mapToObj(i -> new Prediction.Row(times.get(i), curve.values().get(i)))
            .toList(),
        curve.refits());
  }

  private Cox ofEvent() {
    Cox cox = Cox.fit(rows, design, ties, context.earlier("hazard"));
    return new FittedHazardModel<>(cox, data, terms, design, rows).regular(context).model();
  }

  private @Nullable Cox ofCompeting() {
    SurvivalRows recoded = AbsoluteRisk.ofCompeting(rows);
    if (recoded.events() == 0) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "No selected patient has a competing outcome, so cox/prediction answers this question without resampling.");
      return null;
    }
    Cox cox = Cox.fit(recoded, design, ties, context.earlier(COMPETING));
    if (!cox.isRegular()) {
      throw new NoAnswer(
          Message.of(
              "The model of the competing outcomes has an infinite coefficient or did not converge. Fit cox with them as the event to see which term is at fault, or use fine-gray/prediction."));
    }
    context.remember(COMPETING, cox.coefficients());
    var unused = Models.rows(context, design, cox.coefficients());
    if (recoded.events() < (long) EVENTS_PER_COEFFICIENT * cox.degreesOfFreedom()) {
      context.warn(
          Warning.Code.FEW_EVENTS,
          "There are fewer than ten competing outcomes for each coefficient, so their model is unreliable.");
    }
    return cox;
  }

  private void warn(AbsoluteRisk.Curve curve, Bootstrap bootstrap) {
    if (2 * curve.refits() < bootstrap.resamples()) {
      context.warn(
          Warning.Code.NOT_CONVERGED,
          "Most resamples had an infinite coefficient or did not converge, so there are no errors. Use fewer terms.");
    } else {
      Resampling.warnOfLost(context, curve.refits(), bootstrap);
    }
    if (curve.values().stream().anyMatch(value -> value.estimate() == 1)) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "The curve is cut off at 100%%, which its sum passes where few patients are at risk. Do not rely on its end.");
    }
    Predictions.warnOfVarying(context);
  }
}
