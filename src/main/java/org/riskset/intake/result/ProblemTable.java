package org.riskset.intake.result;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.List;
import org.riskset.format.TableOutput;
import org.riskset.json.Json;

/** An import's problems as a table, for CSV or a workbook. */
public record ProblemTable(List<ImportReportJson.ListedProblem> problems) {
  public static final String NAME = "problems";

  private static final List<String> COLUMNS =
      List.of("row", "column", "value", "patient", "reason", "message", "sheet");

  /** Returns the column names. The sheet is a column only if several sheets were read. */
  public List<String> columns() {
    boolean sheets = problems.stream().anyMatch(problem -> problem.sheet() != null);
    return sheets ? COLUMNS : COLUMNS.subList(0, COLUMNS.size() - 1);
  }

  public void writeTo(TableOutput out) {
    int width = columns().size();
    for (ImportReportJson.ListedProblem problem : problems) {
      ArrayNode cells =
          Json.object()
              .arrayNode()
              .add(problem.row())
              .add(problem.column())
              .add(problem.value())
              .add(problem.patient())
              .add(problem.reason())
              .add(problem.message())
              .add(problem.sheet());
      out.row(cells.valueStream().limit(width).toList());
    }
  }
}
