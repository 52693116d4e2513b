package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The rules that withhold counts from 1 to below a threshold, and whatever would give them away.
 */
public final class SmallCounts {

  /** A field of an answer's JSON, with the fields beside it that are worked out from it. */
  public static final class Cell {
    private final JsonNode holder;
    private final String field;
    private final List<String> derived;

    Cell(JsonNode holder, String field, List<String> derived) {
      this.holder = holder;
      this.field = field;
      this.derived = derived;
    }

    public boolean isHidden() {
      return holder.path(field).isNull();
    }

    /** The count, or 0 once it is hidden. */
    public long value() {
      return holder.path(field).asLong();
    }

    public void hide() {
      if (holder instanceof ObjectNode object && object.has(field)) {
        object.putNull(field);
        derived.stream().filter(object::has).forEach(object::putNull);
      }
    }

    /** Hides a count that is not small itself, and keeps the figures beside it. */
    public void hideAlone() {
      new Cell(holder, field, List.of()).hide();
    }
  }

  private final int minimum;

  public SmallCounts(int minimum) {
    this.minimum = minimum;
  }

  public boolean isSmall(double count) {
    return count > 0 && count < minimum;
  }

  /** Hides a cell if it is small, and says whether it did. */
  @CanIgnoreReturnValue
  public boolean one(Cell cell) {
    boolean small = isSmall((double) cell.value());
    if (small) {
      cell.hide();
    }
    return small;
  }

  /**
   * Hides the small ones among cells whose total can be known, and says whether it hid any. The
   * total would give a single hidden cell away, so the smallest other goes too. A zero goes only if
   * there is nothing else.
   */
  @CanIgnoreReturnValue
  public boolean parts(List<Cell> cells) {
    boolean any = false;
    for (Cell cell : cells) {
      any |= one(cell);
    }
    return (cells.stream().filter(Cell::isHidden).count() == 1 && hideSmallest(cells)) || any;
  }

  /**
   * Does the same where the total may itself be hidden, and must then not follow from the cells.
   */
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
