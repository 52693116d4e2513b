package org.riskset.method.cure;

import java.util.ArrayList;
import java.util.List;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.analysis.label.TermPart;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.method.cure.CureTestsResult.Incidence;
import org.riskset.method.cure.CureTestsResult.Line;
import org.riskset.method.curve.Curves;
import org.riskset.method.hazard.HazardAnalysis;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Models;
import org.riskset.method.model.NoAnswer;
import org.riskset.method.model.Predictions;
import org.riskset.method.model.Term;
import org.riskset.method.model.result.Prediction;
import org.riskset.method.resampling.Resampling;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.rows.select.RowSet;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Sorted;
import org.riskset.stats.StepCurve;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Beran;
import org.riskset.stats.model.CureTests;
import org.riskset.stats.model.LogisticIncidenceTest;

/** {@code cure/tests} and {@code beran}, which ask about cure without assuming a model of it. */
public final class CureChecks {
  static final Parameter<String> COVARIATE =
      Parameter.of(
          "covariate",
          Parameter.Form.TERMS,
          String::strip,
          Message.of("A number that does not change over time."));
  static final Parameter<Double> AT =
      Parameter.number("at", Parameter.Range.ANY, Message.of("The covariate's value."));
  private static final Parameter<Double> BANDWIDTH = HazardAnalysis.BANDWIDTH;

  private static final RCode IN_R = new CureInR("cure-checks.R");

  public static final Analysis TESTS =
      Models.analysis(
              "cure/tests",
              Message.of("Cure model: tests"),
              CureTestsResult.class,
              CureChecks::tests,
              IN_R,
              TableSource.of(Message.of("Tests"), CureTestsResult::tests))
          .taking(COVARIATE, BANDWIDTH, Resampling.BOOTSTRAP, Resampling.SEED)
          .describedAs(
              in ->
                  Message.of(
                      "Follow-up is tested for sufficiency after Maller and Zhou, and a cured fraction by the likelihood ratio of Weibull models."));

  public static final Analysis BERAN =
      Models.analysis(
              "beran",
              Message.of("Beran's survival given a number"),
              BeranResult.class,
              CureChecks::beran,
              IN_R,
              Prediction.TABLE)
          .taking(COVARIATE, AT, BANDWIDTH, Curves.TIMES)
          .with(Analysis.Trait.CURVE_OF_SHARES)
          .describedAs(
              in ->
                  Message.of(
                      "Survival at a value of a covariate is estimated by Beran's method, with Epanechnikov's kernel."));

  private CureChecks() {}

  private static RowSet rows(AnalysisContext context, List<String> covariates) {
    List<Term> terms =
        covariates.stream()
            .map(name -> new Term(List.of(new Term.Part(name, TermPart.Shape.PLAIN))))
            .toList();
    RowSet rows = ModelData.ofWholePatients(context, terms).rows;
    ModelData.requireFixed(context, covariates);
    for (String name : covariates) {
      if (!rows.variable(name).numeric()) {
        throw Refusal.invalid(
            "covariate must be a number, and %s is a category. For its levels' curves use by.",
            name);
      }
    }
    return rows;
  }

  private static CureTestsResult tests(AnalysisContext context) {
    RowSet set = rows(context, context.arguments().all(COVARIATE));
    SurvivalRows rows = set.survival(List.of());
    Models.requireTimeZero(rows);
    CureTests.FollowUp followUp =
        CureTests.sufficientFollowUp(RiskTable.of(rows), context.totals().patients());
    ChiSquareTest immunes = CureTests.immunes(rows.withExactTimes());
    List<Line> lines =
        new ArrayList<>(
            List.of(new Line("sufficientFollowUp", (double) followUp.statistic(), followUp.p())));
    if (immunes == null) {
      context.warn(
          Warning.Code.NOT_CONVERGED,
          "The Weibull model did not converge, so there is no test for immunes.");
    } else {
      lines.add(new Line("immunes", immunes.statistic(), immunes.p()));
    }
    Incidence incidence =
        context
            .arguments()
            .find(COVARIATE)
            .map(name -> incidence(context, rows, set.values(name)))
            .orElse(null);
    if (incidence != null) {
      lines.add(new Line("logisticIncidence", incidence.statistic(), incidence.p()));
    }
    return new CureTestsResult(followUp, immunes, incidence, lines);
  }

  private static Incidence incidence(
      AnalysisContext context, SurvivalRows rows, double[] covariate) {
    if (context.totals().late() > 0) {
      throw Refusal.invalid(
          "The test of a logistic incidence is not defined under late entry. Use scale=entry, or look at beran.");
    }
    double[] values = Sorted.distinct(covariate);
    if (values.length < 3) {
      throw new NoAnswer(
          Message.of(
              "The covariate has fewer than three values, and a logistic curve fits any two."));
    }
    double range = values[values.length - 1] - values[0];
    double bandwidth =
        context
            .arguments()
            .find(BANDWIDTH)
            .orElse(LogisticIncidenceTest.usualBandwidth(range, context.totals().patients()));
    LogisticIncidenceTest test =
        LogisticIncidenceTest.of(rows, covariate, bandwidth, Resampling.of(context));
    return new Incidence(test.statistic(), test.p(), bandwidth);
  }

  private static BeranResult beran(AnalysisContext context) {
    double at = context.get(AT);
    RowSet set = rows(context, List.of(context.get(COVARIATE)));
    Beran beran = Beran.of(set.survival(List.of()), set.values(context.get(COVARIATE)));
    double bandwidth =
        context.arguments().find(BANDWIDTH).orElseGet(beran::crossValidatedBandwidth);
    StepCurve curve = beran.curve(at, bandwidth, context.level());
    if (curve.end() == Double.NEGATIVE_INFINITY) {
      throw new NoAnswer(
          Message.of(
              "No patient's value is within %s of the value in at. Widen the bandwidth.",
              Numbers.text(bandwidth)));
    }
    Curves.warnOfCompeting(context);
    double[] values = set.values(context.get(COVARIATE));
    context.restsOn(null, set.mostAtRisk(row -> Math.abs(values[row] - at) < bandwidth));
    double cured = curve.value(curve.steps() - 1).estimate();
    return new BeranResult(
        bandwidth,
        cured,
        Predictions.of(context, curve).stream()
            .map(
                row ->
                    new CureResult.SurvivalRow(
                        row.time(), row.value(), (row.value().estimate() - cured) / (1 - cured)))
            .toList());
  }
}
