package org.riskset.analysis;

import java.util.List;
import java.util.Map;
import org.riskset.base.Message;

/**
 * The R functions that repeat an analysis. A script starts from {@code analyse_} and the analysis's
 * name, with underscores for its punctuation.
 *
 * <p>Extend it for an analysis whose script depends on the answer.
 */
public class RCode {
  /** cmprsk multiplies two counts of patients as a 32-bit integer. */
  private static final int MOST_FOR_CMPRSK = 46_340;

  private final String resource;

  /** The functions are in a file that lies beside a class. */
  public RCode(Class<?> neighbour, String file) {
    resource = "/" + neighbour.getPackageName().replace('.', '/') + "/" + file;
  }

  public final String resource() {
    return resource;
  }

  /** Other code, whose functions replace those of the same names for this answer. */
  public List<RCode> variants(Answer answer) {
    return List.of();
  }

  /** Says where the script's output departs from the answer. */
  public List<Message> caveats(Answer answer) {
    return List.of();
  }

  /** Facts of the cohort that the script needs and its file lacks, as texts, numbers or lists. */
  public Map<String, Object> settings(Answer answer) {
    return Map.of();
  }

  /** Changes the query that exports the script's rows, if the analysis selects them otherwise. */
  public void adjustExport(Map<String, List<String>> query) {}

  /**
   * Whether R's packages take the rows. Beside an infinite coefficient they can lose finite ones.
   */
  protected static boolean suitsPackages(Answer answer) {
    return answer.plain() && !answer.isUnsettled();
  }

  protected static boolean suitsCmprsk(Answer answer) {
    return suitsPackages(answer) && answer.totals().patients().value() <= MOST_FOR_CMPRSK;
  }
}
