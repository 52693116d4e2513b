package org.riskset.intake.result;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.format.TableOutput;
import org.riskset.json.Json;

/** An import's problems as a table, for CSV or a workbook. */
public record ProblemTable(List<ImportReportJson.ListedProblem> problems) {
  public static final String NAME = "problems";

  private static final List<String> COLUMNS =
      List.of("row", "column", "value", "patient", "reason", "message");

  /** Returns the column names. Those of a workbook's sheet and of FHIR come only if needed. */
  public List<String> columns() {
    List<String> further =
        problems.stream().anyMatch(problem -> problem.file() != null)
            ? List.of("file", "resource")
            : problems.stream().anyMatch(problem -> problem.sheet() != null)
                ? List.of("sheet")
                : List.of();
    return Stream.concat(COLUMNS.stream(), further.stream()).toList();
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
              .add(problem.file() != null ? problem.file() : problem.sheet())
              .add(problem.resource());
      out.row(cells.valueStream().limit(width).toList());
    }
  }
}
