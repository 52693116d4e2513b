package org.riskset.analysis;

import static org.riskset.cohort.Message.quote;

import java.util.List;
import java.util.stream.Stream;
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
  public static final List<Analysis> ALL =
      Stream.of(
              List.of(
                  KaplanMeierEntry.ENTRY,
                  NelsonAalenEntry.ENTRY,
                  HazardEntry.ENTRY,
                  LifeTableEntry.ENTRY,
                  RatesEntry.ENTRY,
                  TurnbullEntry.ENTRY,
                  LogRankEntry.ENTRY,
                  IncidenceEntry.ENTRY,
                  IncidenceTests.GRAY,
                  IncidenceTests.PEPE_MORI),
              CoxEntries.ALL,
              FineGrayEntries.ALL,
              ParametricEntries.ALL,
              CureEntries.ALL,
              CureChecks.ALL)
          .flatMap(List::stream)
          .toList();

  private static final List<String> NAMES = ALL.stream().map(Analysis::name).toList();

  private Catalogue() {}

  public static Analysis named(String name) {
    if (!NAMES.contains(name)) {
      throw Refusal.notFound("There is no analysis %s. %s", quote(name), Words.remedy(name, NAMES));
    }
    return ALL.get(NAMES.indexOf(name));
  }
}
