package org.riskset.format;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/**
 * One row of a file.
 *
 * @param row its number as a spreadsheet shows it
 * @param types one for each cell, or none if all are text
 * @param merged the cells that repeat the first cell of a merged range
 * @param sheet the name of its sheet, if several are read
 */
public record Line(
    int row,
    List<String> cells,
    List<CellType> types,
    BitSet merged,
    boolean hidden,
    @Nullable String sheet) {
  public static final int MOST_COLUMNS = 2000;
  private static final int MOST_ROWS = 20_000_000;
  private static final BitSet NONE = new BitSet();

  /** Refuses a file that has a row of this number, if that is too many. */
  public static void checkRow(int row) {
    if (row > MOST_ROWS) {
      throw Refusal.tooLarge("A file has at most %s rows. Split it by patient.", MOST_ROWS);
    }
  }

  public static Line ofText(int row, List<String> cells) {
    List<String> clean = new ArrayList<>(cells);
    clean.replaceAll(Spelling::clean);
    return new Line(row, clean, List.of(), NONE, false, null);
  }

  /** Returns the cell, or a blank if the row is shorter. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  public CellType type(int column) {
    return column < types.size() ? types.get(column) : CellType.TEXT;
  }

  /** The number of cells up to the last that is not blank. */
  public int filled() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** The columns of the cells that are not blank. */
  public IntStream written() {
    return IntStream.range(0, cells.size()).filter(column -> !cell(column).isEmpty());
  }

  /** The same row with each merged value in its first cell only. */
  public Line unmerged() {
    if (merged.isEmpty()) {
      return this;
    }
    List<String> own = new ArrayList<>(cells);
    merged.stream().forEach(column -> own.set(column, ""));
    return new Line(row, own, types, NONE, hidden, sheet);
  }

  /**
   * Reorders the cells for a table of several sheets. {@code sources} gives each column's index in
   * this row, or −1.
   */
  public Line rearranged(int[] sources, String ofSheet) {
    List<String> moved = new ArrayList<>();
    List<CellType> movedTypes = new ArrayList<>();
    BitSet movedMerged = new BitSet();
    for (int source : sources) {
      movedMerged.set(moved.size(), source >= 0 && merged.get(source));
      moved.add(source < 0 ? "" : cell(source));
      movedTypes.add(source < 0 ? CellType.TEXT : type(source));
    }
    return new Line(row, moved, movedTypes, movedMerged, hidden, ofSheet);
  }

  /**
   * Returns the row's number, and its sheet if it has one, to follow the word "row" in a message.
   */
  public Message place() {
    return place(row, sheet);
  }

  public static Message place(int row, @Nullable String sheet) {
    return sheet == null ? Message.of("%s", row) : Message.of("%s of sheet %s", row, quote(sheet));
  }
}
