package org.riskset.report.r;

import java.time.Instant;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.riskset.analysis.Common;
import org.riskset.analysis.DayListing;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Question;
import org.riskset.analysis.RowListing;
import org.riskset.log.Digest;
import org.riskset.log.Head;

/**
 * The exported file that a question's script reads.
 *
 * @param dated whether it is the dated records that surveillance counts, and not the rows
 * @param query the selection that exports it
 */
public record RInput(boolean dated, SortedMap<String, List<String>> query) {
  public static RInput of(Question question, Head head) {
    String analysis = question.analysis().name();
    boolean dated = analysis.equals("surveillance");
    SortedMap<String, List<String>> query =
        new TreeMap<>(question.on(head.definition().today(Instant.now())).arguments().without());
    // Two analyses follow patients to another end than their selection says.
    if (query.containsKey("cured")) {
      query.put(Common.COMPETING.name(), query.get("cured"));
    }
    if (analysis.equals("summary") && !query.containsKey(Common.EVENT.name())) {
      query.put(Common.RECURRENT.name(), List.of("true"));
    }
    if (analysis.equals("summary")) {
      query.put(RowListing.EVERYONE.name(), List.of("true"));
    }
    query.put(Common.AS_OF.name(), List.of("" + head.position()));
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

  /** Each selection has its own, so that a script cannot run on an earlier download by mistake. */
  public String fileName(Head head) {
    return "%s-%s-%d-%.8s.csv".formatted(head.id(), kind(), head.position(), Digest.of(query));
  }
}
