package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.result.SmallCounts.Cell;
import org.riskset.result.shape.Accessor;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.RecordReader;
import org.riskset.result.shape.RecordShape;

/**
 * Withholds parts of an answer's JSON, which it finds through the records that were read from it.
 * The records keep the values that they were read with.
 */
public final class Mask {
  private static final String WITHHELD = ((Accessor<Totals, Boolean>) Totals::withheld).name();

  private final RecordReader reader;
  private final Totals totals;
  private final SmallCounts counts;

  /** The reader must be a locating one, and have read the totals. */
  public Mask(RecordReader reader, Totals totals, SmallCounts counts) {
    this.reader = reader;
    this.totals = totals;
    this.counts = counts;
  }

  public Totals totals() {
    return totals;
  }

  public SmallCounts counts() {
    return counts;
  }

  /** A record's component, which is hidden together with whatever is {@link From} it. */
  public <R> Cell cell(R record, Accessor<R, ?> component) {
    return cell(reader.locationOf(record), component.name());
  }

  private static Cell cell(RecordReader.Location at, String name) {
    return new Cell(
        at.object(),
        name,
        at.shape().fields().stream()
            .filter(
                field ->
                    field
                        .find(From.class)
                        .filter(from -> List.of(from.value()).contains(name))
                        .isPresent())
            .map(RecordShape.Member::name)
            .toList());
  }

  /** The values of a component that is a map, by their keys and in order. */
  public <R> Map<String, Cell> cells(R record, Accessor<R, Map<String, ?>> map) {
    return cellsOf(reader.locationOf(record).object().path(map.name()));
  }

  private static Map<String, Cell> cellsOf(JsonNode map) {
    Map<String, Cell> cells = new LinkedHashMap<>();
    map.forEachEntry((key, value) -> cells.put(key, new Cell(map, key, List.of())));
    return cells;
  }

  /** Every {@link Count} that is a component of a record, or is in a map that is. */
  public List<Cell> countsIn(Object record) {
    RecordReader.Location at = reader.locationOf(record);
    List<Cell> cells = new ArrayList<>();
    for (RecordShape.Member member : reader.componentsOf(record)) {
      if (member.type().hasRawClass(Count.class)) {
        cells.add(cell(at, member.name()));
      } else if (member.itemType().hasRawClass(Count.class)) {
        cells.addAll(cellsOf(at.object().path(member.name())).values());
      }
    }
    return cells;
  }

  /**
   * Withholds all of a record's JSON object but what is {@link KeptWhenWithheld}, and marks it so.
   */
  public void withhold(Object record) {
    RecordReader.Location at = reader.locationOf(record);
    if (at.object() instanceof ObjectNode object) {
      object
          .propertyStream()
          .map(Map.Entry::getKey)
          .filter(
              name ->
                  at.shape()
                      .field(name)
                      .flatMap(field -> field.find(KeptWhenWithheld.class))
                      .isEmpty())
          .toList()
          .forEach(object::putNull);
      object.put(WITHHELD, true);
    }
  }

  public void markShown(GroupHeading group) {
    ((ObjectNode) reader.locationOf(group).object()).put(WITHHELD, false);
  }
}
