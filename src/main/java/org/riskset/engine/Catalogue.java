package org.riskset.engine;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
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
import org.riskset.method.nelsonaalen.NelsonAalenAnalysis;
import org.riskset.method.parametric.ParametricAnalyses;
import org.riskset.method.rates.RatesAnalysis;
import org.riskset.method.summary.SummaryAnalysis;
import org.riskset.method.surveillance.SurveillanceAnalysis;
import org.riskset.method.turnbull.TurnbullAnalysis;

/** Every analysis that can be asked for. */
public final class Catalogue {
  /** The analyses in families, in the order in which the pages list them. */
  public static final List<List<Analysis>> FAMILIES =
      List.of(
          List.of(SummaryAnalysis.ANALYSIS, SurveillanceAnalysis.ANALYSIS, RatesAnalysis.ANALYSIS),
          List.of(
              KaplanMeierAnalysis.ANALYSIS,
              LogRankAnalysis.ANALYSIS,
              NelsonAalenAnalysis.ANALYSIS,
              HazardAnalysis.ANALYSIS,
              LifeTableAnalysis.ANALYSIS,
              TurnbullAnalysis.ANALYSIS),
          Stream.concat(
                  Stream.of(
                      IncidenceAnalysis.ANALYSIS, IncidenceTests.GRAY, IncidenceTests.PEPE_MORI),
                  FineGrayAnalyses.ALL.stream())
              .toList(),
          CoxAnalyses.ALL,
          ParametricAnalyses.ALL,
          Stream.concat(CureAnalyses.ALL.stream(), CureChecks.ALL.stream()).toList());

  public static final List<Analysis> ALL = FAMILIES.stream().flatMap(List::stream).toList();

  private static final List<String> NAMES = ALL.stream().map(Analysis::name).toList();

  private Catalogue() {}

  public static Analysis named(String name) {
    if (!NAMES.contains(name)) {
      throw Refusal.notFound("There is no analysis %s. %s", quote(name), Words.remedy(name, NAMES));
    }
    return ALL.get(NAMES.indexOf(name));
  }
}
