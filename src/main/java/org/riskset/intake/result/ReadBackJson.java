package org.riskset.intake.result;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.riskset.cohort.time.Clock;
import org.riskset.json.EventJson;

/** A {@link ReadBack} as the API gives it. */
public record ReadBackJson(List<ReadBack.Point> curve, List<Example> examples) {
  /** A patient's first rows in the file, and the events that would be recorded from them. */
  public record Example(
      String patient, List<String> columns, int rowCount, List<Row> rows, List<ObjectNode> events) {
    static Example of(ReadBack.Example example, Clock clock) {
      return new Example(
          example.patient(),
          example.columns(),
          example.rowCount(),
          example.rows().stream().map(row -> new Row(row.number(), row.cells())).toList(),
          example.facts().stream()
              .map(fact -> EventJson.write(example.patient(), fact, clock))
              .toList());
    }
  }

  /** A row's number, and its cells in the mapped columns. */
  public record Row(int row, List<String> cells) {}

  static ReadBackJson of(ReadBack readBack) {
    Clock clock = readBack.definition().clock();
    return new ReadBackJson(
        readBack.curve(),
        readBack.examples().stream().map(example -> Example.of(example, clock)).toList());
  }
}
