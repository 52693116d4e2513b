package org.riskset.engine;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.method.cox.CoxEntries;
import org.riskset.method.cure.CureChecks;
import org.riskset.method.cure.CureEntries;
import org.riskset.method.finegray.FineGrayEntries;
import org.riskset.method.hazard.HazardEntry;
import org.riskset.method.incidence.IncidenceEntry;
import org.riskset.method.incidence.IncidenceTests;
import org.riskset.method.kaplanmeier.KaplanMeierEntry;
import org.riskset.method.lifetable.LifeTableEntry;
import org.riskset.method.logrank.LogRankEntry;
import org.riskset.method.nelsonaalen.NelsonAalenEntry;
import org.riskset.method.parametric.ParametricEntries;
import org.riskset.method.rates.RatesEntry;
import org.riskset.method.summary.SummaryEntry;
import org.riskset.method.surveillance.SurveillanceEntry;
import org.riskset.method.turnbull.TurnbullEntry;

/** Every analysis that can be asked for. */
public final class Catalogue {
  /** As the pages list them. */
  public static final List<List<Analysis>> FAMILIES =
      List.of(
          List.of(SummaryEntry.ENTRY, SurveillanceEntry.ENTRY, RatesEntry.ENTRY),
          List.of(
              KaplanMeierEntry.ENTRY,
              LogRankEntry.ENTRY,
              NelsonAalenEntry.ENTRY,
              HazardEntry.ENTRY,
              LifeTableEntry.ENTRY,
              TurnbullEntry.ENTRY),
          Stream.concat(
                  Stream.of(IncidenceEntry.ENTRY, IncidenceTests.GRAY, IncidenceTests.PEPE_MORI),
                  FineGrayEntries.ALL.stream())
              .toList(),
          CoxEntries.ALL,
          ParametricEntries.ALL,
          Stream.concat(CureEntries.ALL.stream(), CureChecks.ALL.stream()).toList());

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
