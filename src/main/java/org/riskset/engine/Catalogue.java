package org.riskset.engine;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.method.baseline.BaselineAnalysis;
import org.riskset.method.cox.CoxAnalyses;
import org.riskset.method.cure.CureAnalyses;
import org.riskset.method.cure.CureChecks;
import org.riskset.method.finegray.FineGrayAnalyses;
import org.riskset.method.hazard.HazardAnalysis;
import org.riskset.method.incidence.IncidenceAnalysis;
import org.riskset.method.incidence.IncidenceTests;
import org.riskset.method.kaplanmeier.KaplanMeierAnalysis;
import org.riskset.method.lifetable.LifeTableAnalysis;
import org.riskset.method.logrank.LogRankAnalysis;
import org.riskset.method.meancount.MeanCountAnalysis;
import org.riskset.method.nelsonaalen.NelsonAalenAnalysis;
import org.riskset.method.parametric.ParametricAnalyses;
import org.riskset.method.penalty.Penalties;
import org.riskset.method.rates.RatesAnalysis;
import org.riskset.method.semicompeting.SemiCompetingAnalysis;
import org.riskset.method.states.StatesAnalysis;
import org.riskset.method.summary.SummaryAnalysis;
import org.riskset.method.surveillance.SurveillanceAnalysis;
import org.riskset.method.terms.Clustering;
import org.riskset.method.terms.Varying;
import org.riskset.method.turnbull.TurnbullAnalysis;

/** Every analysis that can be asked for, under the question that it answers. */
public final class Catalogue {
  /** A reader's question, the analyses that usually answer it, and those for special cases. */
  public record Topic(Message question, List<Analysis> usual, List<Analysis> special) {}

  public static final List<Topic> TOPICS =
      List.of(
          topic(
              Message.of("Who are the patients?"),
              List.of(SummaryAnalysis.ANALYSIS, BaselineAnalysis.ANALYSIS)),
          topic(
              Message.of("How many cases are there, and is that changing?"),
              List.of(SurveillanceAnalysis.ANALYSIS, RatesAnalysis.ANALYSIS)),
          topic(
              Message.of("How long do patients survive?"),
              List.of(
                  KaplanMeierAnalysis.ANALYSIS,
                  IncidenceAnalysis.ANALYSIS,
                  StatesAnalysis.ANALYSIS),
              List.of(
                  MeanCountAnalysis.ANALYSIS,
                  NelsonAalenAnalysis.ANALYSIS,
                  HazardAnalysis.ANALYSIS,
                  LifeTableAnalysis.ANALYSIS,
                  TurnbullAnalysis.ANALYSIS,
                  SemiCompetingAnalysis.ANALYSIS)),
          topic(
              Message.of("Do groups differ?"),
              List.of(LogRankAnalysis.ANALYSIS, IncidenceTests.GRAY),
              List.of(IncidenceTests.PEPE_MORI)),
          topic(
              Message.of("What raises the risk?"),
              List.of(CoxAnalyses.MODEL, CoxAnalyses.COMPARISON, FineGrayAnalyses.MODEL),
              List.of(CoxAnalyses.SELECTION, ParametricAnalyses.MODEL)),
          topic(
              Message.of("What can a given patient expect?"),
              List.of(CoxAnalyses.PREDICTION, CoxAnalyses.INCIDENCE, FineGrayAnalyses.PREDICTION),
              List.of(ParametricAnalyses.PREDICTION, CureAnalyses.PREDICTION, CureChecks.BERAN)),
          topic(
              Message.of("Are some patients cured?"),
              List.of(CureChecks.TESTS, CureAnalyses.FIT),
              List.of(CureAnalyses.SELECTION)),
          topic(
              Message.of("Does my model fit?"),
              List.of(CoxAnalyses.PROPORTIONALITY, CoxAnalyses.RESIDUALS, CoxAnalyses.VALIDATION),
              List.of(
                  FineGrayAnalyses.VALIDATION,
                  FineGrayAnalyses.PROPORTIONALITY,
                  FineGrayAnalyses.RESIDUALS,
                  ParametricAnalyses.COMPARISON,
                  ParametricAnalyses.RESIDUALS)));

  public static final List<Analysis> ALL =
      TOPICS.stream()
          .flatMap(topic -> Stream.concat(topic.usual().stream(), topic.special().stream()))
          .toList();

  private static final List<String> NAMES = ALL.stream().map(Analysis::name).toList();

  private Catalogue() {}

  private static Topic topic(Message question, List<Analysis> usual) {
    return topic(question, usual, List.of());
  }

  private static Topic topic(Message question, List<Analysis> usual, List<Analysis> special) {
    return new Topic(question, usual, special);
  }

  public static Analysis named(String name) {
    if (!NAMES.contains(name)) {
      throw Refusal.notFound("There is no analysis %s. %s", quote(name), Words.remedy(name, NAMES));
    }
    return ALL.get(NAMES.indexOf(name));
  }

  /** Refuses a parameter that seems to suit many analyses, and names the few that take it. */
  static void refuseMisplaced(Analysis analysis, Set<String> given) {
    for (Parameter<?> special :
        List.of(
            CommonParameters.TRUNCATION,
            Penalties.PENALTY,
            Varying.VARYING,
            Clustering.CLUSTER,
            Clustering.FRAILTY)) {
      if (given.contains(special.name()) && !analysis.own().contains(special)) {
        throw Refusal.invalid(
            "%s is not defined for this analysis. Use one of these: %s.",
            special.name(),
            ALL.stream()
                .filter(other -> other.own().contains(special))
                .map(Analysis::name)
                .collect(Collectors.joining(", ")));
      }
    }
  }

  /** The test of proportionality that belongs to a model, if it has one. */
  public static Optional<Analysis> proportionalityOf(Analysis model) {
    return ALL.stream()
        .filter(check -> check.name().equals(model.name() + "/proportionality"))
        .findFirst();
  }
}
