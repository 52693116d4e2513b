package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.result.shape.Accessor;
import org.riskset.result.shape.RecordShape;

/**
 * Says where a result has a table: a path of components, at whose end each record is a row.
 *
 * @param name the first component below any groups
 */
public record TableSource(String name, Message title, List<String> path) {
  /** The table of a component of the result. */
  public static <R> TableSource of(Message title, Accessor<R, ?> rows) {
    return new TableSource(rows.name(), title, List.of(rows.name()));
  }

  /** The same table, taken from each item of a list. */
  public <R> TableSource inEach(Accessor<R, ? extends List<?>> list) {
    return new TableSource(
        name, title, Stream.concat(Stream.of(list.name()), path.stream()).toList());
  }

  /** The table whose rows are one level further down, in each of this table's records. */
  public <R> TableSource then(Accessor<R, ?> rows) {
    return new TableSource(
        name, title, Stream.concat(path.stream(), Stream.of(rows.name())).toList());
  }

  /** The table, if the result has that path. */
  public Optional<Table> in(JsonNode result, RecordShape shape) {
    TableBuilder builder = new TableBuilder(!last(shape).type().isContainerType());
    return builder.collect(result, shape, path)
        ? Optional.of(builder.table(name, title))
        : Optional.empty();
  }

  /** The component at the end of the path. It throws if the shape has no such path. */
  public RecordShape.Member last(RecordShape shape) {
    RecordShape.Member member = shape.field(path.get(0)).orElseThrow();
    for (String step : path.subList(1, path.size())) {
      member = RecordShape.of(member.itemType()).field(step).orElseThrow();
    }
    return member;
  }
}
