package org.riskset.analysis;

import static org.riskset.cohort.Message.quote;

import java.util.List;
import org.riskset.analysis.curves.KaplanMeierEntry;
import org.riskset.analysis.curves.LogRankEntry;
import org.riskset.analysis.models.CoxEntry;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;

/** Every analysis that can be asked for. */
public final class Catalogue {
  public static final List<Analysis> ALL =
      List.of(KaplanMeierEntry.ENTRY, LogRankEntry.ENTRY, CoxEntry.ENTRY);

  private Catalogue() {}

  public static Analysis named(String name) {
    List<String> names = ALL.stream().map(Analysis::name).toList();
    if (!names.contains(name)) {
      throw Refusal.notFound("There is no analysis %s. %s", quote(name), Words.remedy(name, names));
    }
    return ALL.get(names.indexOf(name));
  }
}
