package org.riskset.render.r;

import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.db.Digest;
import org.riskset.engine.DayListing;
import org.riskset.engine.Question;
import org.riskset.engine.RowListing;
import org.riskset.log.store.Head;

/**
 * The exported file that a question's script reads.
 *
 * @param dated whether it is the dated records that surveillance counts, and not the rows
 * @param query the selection that exports it
 */
public record RInput(boolean dated, SortedMap<String, List<String>> query) {
  public static RInput of(Question question, Head head) {
    Analysis analysis = question.analysis();
    boolean dated = analysis.has(Analysis.Trait.BY_CALENDAR_DAY);
    SortedMap<String, List<String>> query =
        new TreeMap<>(question.on(head.definition().today(Instant.now())).arguments().without());
    analysis.r().adjustExport(query);
    if (analysis.has(Analysis.Trait.DESCRIBES_EVERYONE)) {
      query.put(RowListing.EVERYONE.name(), List.of("true"));
    }
    query.put(CommonParameters.AS_OF.name(), List.of("" + head.position()));
    query
        .keySet()
        .retainAll(
            (dated ? DayListing.PARAMETERS : RowListing.FOR_SCRIPTS)
                .stream().map(Parameter::name).toList());
    return new RInput(dated, query);
  }

  public String kind() {
    return dated ? "dates" : "rows";
  }

  /**
   * Names the file after its selection, so that a script cannot read an earlier download by
   * mistake.
   */
  public String fileName(Head head) {
    return "%s-%s-%d-%.8s.csv".formatted(head.id(), kind(), head.position(), Digest.of(query));
  }
}
