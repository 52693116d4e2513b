package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Masks counts from 1 to below a threshold, in the JSON of an answer. */
public final class SmallCounts {

  /** A count, and the fields beside it that are worked out from it. */
  public record Cell(JsonNode holder, String count, List<String> derived) {
    public static Cell of(JsonNode holder, String count, String... derived) {
      return new Cell(holder, count, List.of(derived));
    }

    public boolean isHidden() {
      return holder.path(count).isNull();
    }

    public long value() {
      return holder.path(count).asLong();
    }

    public void hide() {
      if (holder instanceof ObjectNode object && object.has(count)) {
        object.putNull(count);
        derived.stream().filter(object::has).forEach(object::putNull);
      }
    }
  }

  private final int minimum;

  public SmallCounts(int minimum) {
    this.minimum = minimum;
  }

  public boolean isSmall(long count) {
    return count > 0 && count < minimum;
  }

  /** Says whether it hid the cell. */
  @CanIgnoreReturnValue
  public boolean one(Cell cell) {
    boolean small = isSmall(cell.value());
    if (small) {
      cell.hide();
    }
    return small;
  }

  /** Every field of an object, each by itself. */
  public void each(JsonNode counts) {
    cellsOf(counts).forEach(this::one);
  }

  public static List<Cell> cellsOf(JsonNode counts) {
    return counts.properties().stream().map(field -> Cell.of(counts, field.getKey())).toList();
  }

  /**
   * Cells whose total can be known. Where just one is hidden the total would give it away, so the
   * smallest other goes too, a zero only if there is nothing else. Says whether it hid any.
   */
  @CanIgnoreReturnValue
  public boolean parts(List<Cell> cells) {
    boolean any = false;
    for (Cell cell : cells) {
      any |= one(cell);
    }
    return (cells.stream().filter(Cell::isHidden).count() == 1 && hideSmallest(cells)) || any;
  }

  /** The same for cells whose total may itself be hidden, and must then not follow from them. */
  @CanIgnoreReturnValue
  public boolean partsOf(Cell total, List<Cell> cells) {
    parts(cells);
    if (total.isHidden() && cells.stream().noneMatch(Cell::isHidden)) {
      hideSmallest(cells);
    }
    return cells.stream().anyMatch(Cell::isHidden);
  }

  @CanIgnoreReturnValue
  private static boolean hideSmallest(List<Cell> cells) {
    Optional<Cell> smallest =
        cells.stream()
            .filter(cell -> !cell.isHidden())
            .min(
                Comparator.comparingLong(
                    cell -> cell.value() == 0 ? Long.MAX_VALUE : cell.value()));
    smallest.ifPresent(Cell::hide);
    return smallest.isPresent();
  }
}
