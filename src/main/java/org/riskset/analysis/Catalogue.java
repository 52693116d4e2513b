package org.riskset.analysis;

import static org.riskset.cohort.Message.quote;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.counts.SummaryEntry;
import org.riskset.analysis.counts.SurveillanceEntry;
import org.riskset.analysis.curves.HazardEntry;
import org.riskset.analysis.curves.IncidenceEntry;
import org.riskset.analysis.curves.IncidenceTests;
import org.riskset.analysis.curves.KaplanMeierEntry;
import org.riskset.analysis.curves.LifeTableEntry;
import org.riskset.analysis.curves.LogRankEntry;
import org.riskset.analysis.curves.NelsonAalenEntry;
import org.riskset.analysis.curves.RatesEntry;
import org.riskset.analysis.curves.TurnbullEntry;
import org.riskset.analysis.models.CoxEntries;
import org.riskset.analysis.models.CureChecks;
import org.riskset.analysis.models.CureEntries;
import org.riskset.analysis.models.FineGrayEntries;
import org.riskset.analysis.models.ParametricEntries;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;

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
