package org.riskset.intake.result;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/** Refuses a whole file, and lists its problems. Nothing was stored. */
public final class FileRefusal extends Refusal {
  private static final long serialVersionUID = 1L;

  private final transient ImportReport report;

  public FileRefusal(List<Problem> problems) {
    this(ImportReport.of(problems));
  }

  public FileRefusal(ImportReport report) {
    super(Kind.INVALID, summary(report));
    this.report = report;
  }

  private static Message summary(ImportReport report) {
    Problem first = report.problems().listed().get(0);
    Message what =
        first.row() == null
            ? first.message()
            : first.origin() != null
                ? Message.of("Line %s: %s", first.place(), first.message())
                : Message.of("Row %s: %s", first.row(), first.message());
    return first.reason() == Problem.Reason.FILE
        ? Message.of("Nothing was stored. %s", what)
        : Message.of(
            "Nothing was stored. Problems found: %s. Mend them, or leave those patients out with onProblem=skip. %s",
            report.problems().count(), what);
  }

  public ImportReport report() {
    return report;
  }
}
