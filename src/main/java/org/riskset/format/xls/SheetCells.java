package org.riskset.format.xls;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Set;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.BlankRecord;
import org.apache.poi.hssf.record.BoolErrRecord;
import org.apache.poi.hssf.record.EOFRecord;
import org.apache.poi.hssf.record.FormulaRecord;
import org.apache.poi.hssf.record.LabelRecord;
import org.apache.poi.hssf.record.LabelSSTRecord;
import org.apache.poi.hssf.record.MergeCellsRecord;
import org.apache.poi.hssf.record.MulRKRecord;
import org.apache.poi.hssf.record.NumberRecord;
import org.apache.poi.hssf.record.RKRecord;
import org.apache.poi.hssf.record.RecordInputStream;
import org.apache.poi.hssf.record.RowRecord;
import org.apache.poi.hssf.record.SharedFormulaRecord;
import org.apache.poi.hssf.record.StringRecord;
import org.apache.poi.hssf.record.UncalcedRecord;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.util.CellRangeAddress;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.SheetRow.Cell;

/** One pass over a sheet's cells, in the order in which they are stored. */
final class SheetCells implements Closeable {
  private static final int MOST_COLUMNS = 256;

  /** A run of numbers takes this much for its place, and as much again for each number. */
  private static final int RUN_BYTES = 6;

  /** A label with formatting runs, for which POI has no class. */
  private static final short RICH_LABEL = 0x00D6;

  private static final Set<Integer> WITHOUT_CELLS =
      Set.of(BOFRecord.TYPE_CHART, BOFRecord.TYPE_EXCEL_4_MACRO, BOFRecord.TYPE_VB_MODULE);

  /** Receives what a sheet says about more than one cell. */
  interface Layout {
    default void merge(CellRange range) {}

    default void hide(int row) {}

    default void askForRecalculation() {}
  }

  /** Rows count from 1. */
  record Placed(int row, Cell value, boolean isFormula) {}

  private final XlsFile file;
  private final int offset;
  private final Layout layout;
  private final Records records;
  private final FormulaResults results = new FormulaResults();
  private final Queue<Placed> ready = new ArrayDeque<>();

  /** 1 inside the sheet, and more inside one of its charts, which keeps copies of cells. */
  private int depth;

  private boolean started;

  /** The latest formula. Its text result, or what it shares with others, is in a later record. */
  private @Nullable FormulaRecord latest;

  SheetCells(XlsFile file, int offset, Layout layout) throws IOException {
    this.file = file;
    this.offset = offset;
    this.layout = layout;
    records = file.open();
  }

  static Cell uncalculated(int column) {
    return new Cell(column, SheetRow.Type.UNCALCULATED, "=");
  }

  /** Returns null after the last. A formula may be given again, once more is known of it. */
  @Nullable Placed next() throws IOException {
    if (!started) {
      start();
    }
    while (ready.isEmpty() && depth > 0) {
      short type = records.next();
      if (type == BOFRecord.sid) {
        depth++;
      } else if (type == EOFRecord.sid) {
        depth--;
      } else if (depth == 1) {
        take(type);
      }
    }
    return ready.poll();
  }

  private void start() throws IOException {
    started = true;
    records.skipTo(offset);
    int kind = records.next() == BOFRecord.sid ? records.parse(BOFRecord::new).getType() : -1;
    if (kind == BOFRecord.TYPE_WORKSHEET) {
      depth = 1;
    } else if (!WITHOUT_CELLS.contains(kind)) {
      throw new IOException("No sheet starts at the offset");
    }
  }

  private void take(short type) throws IOException {
    switch (type) {
      case NumberRecord.sid -> {
        NumberRecord cell = records.parseWhole(NumberRecord::new);
        add(cell.getRow(), number(cell.getColumn(), cell.getValue(), cell.getXFIndex()));
      }
      case RKRecord.sid -> {
        RKRecord cell = records.parseWhole(RKRecord::new);
        add(cell.getRow(), number(cell.getColumn(), cell.getRKNumber(), cell.getXFIndex()));
      }
      case MulRKRecord.sid -> takeNumbers();
      case LabelSSTRecord.sid -> {
        LabelSSTRecord cell = records.parseWhole(LabelSSTRecord::new);
        add(cell.getRow(), text(cell.getColumn(), file.sharedString(cell.getSSTIndex())));
      }
      case LabelRecord.sid, RICH_LABEL -> takeLabel();
      case BoolErrRecord.sid -> takeFlagOrError(records.parseWhole(BoolErrRecord::new));
      case FormulaRecord.sid -> takeFormula(records.parseWhole(FormulaRecord::new));
      case StringRecord.sid -> takeFormulaText(records.parse(StringRecord::new).getString());
      case SharedFormulaRecord.sid -> takeSharedFormula();
      case BlankRecord.sid -> records.parseWhole(BlankRecord::new);
      case RowRecord.sid -> takeRow(records.parseWhole(RowRecord::new));
      case MergeCellsRecord.sid -> takeMerged(records.parse(MergeCellsRecord::new));
      case UncalcedRecord.sid -> layout.askForRecalculation();
      case 0 -> throw new IOException("Part of the sheet is zeros");
      default -> {}
    }
  }

  private void takeNumbers() throws IOException {
    int count = (records.parse(RecordInputStream::remaining) - RUN_BYTES) / RUN_BYTES;
    MulRKRecord run = records.parseWhole(MulRKRecord::new);
    if (run.getNumColumns() != count) {
      throw new IOException("A run of numbers differs from its columns");
    }
    for (int i = 0; i < count; i++) {
      add(run.getRow(), number(run.getFirstColumn() + i, run.getRKNumberAt(i), run.getXFAt(i)));
    }
  }

  private void takeLabel() throws IOException {
    int row = records.parse(RecordInputStream::readUShort);
    int column = records.parse(RecordInputStream::readUShort);
    var unusedStyle = records.parse(RecordInputStream::readUShort);
    add(row, text(column, records.parse(in -> in.remaining() > 2 ? in.readString() : "")));
  }

  private void takeFlagOrError(BoolErrRecord cell) throws IOException {
    add(
        cell.getRow(),
        cell.isBoolean()
            ? Cell.ofFlag(cell.getColumn(), cell.getBooleanValue())
            : error(cell.getColumn(), cell.getErrorValue()));
  }

  private void takeFormula(FormulaRecord formula) throws IOException {
    if (formula.isCalcOnLoad()) {
      layout.askForRecalculation();
    }
    latest = formula;
    int column = formula.getColumn();
    Cell result =
        switch (formula.getCachedResultTypeEnum()) {
          case STRING -> formula.hasCachedResultString() ? uncalculated(column) : text(column, "");
          case BOOLEAN -> Cell.ofFlag(column, formula.getCachedBooleanValue());
          case ERROR -> error(column, formula.getCachedErrorValue());
          default ->
              formula.getValue() == 0 && file.isFromLibreOffice() && !results.isNumeric(formula)
                  ? uncalculated(column)
                  : number(column, formula.getValue(), formula.getXFIndex());
        };
    add(formula.getRow(), result, true);
  }

  private void takeFormulaText(String result) throws IOException {
    if (latest != null && latest.hasCachedResultString()) {
      add(latest.getRow(), text(latest.getColumn(), result), true);
    }
    latest = null;
  }

  private void takeSharedFormula() throws IOException {
    if (latest != null && file.isFromLibreOffice()) {
      results.share(latest, records.parse(SharedFormulaRecord::new));
      takeFormula(latest);
    }
  }

  private void takeRow(RowRecord row) {
    if (row.getZeroHeight()) {
      layout.hide(row.getRowNumber() + 1);
    }
  }

  private void takeMerged(MergeCellsRecord ranges) {
    for (int i = 0; i < ranges.getNumAreas(); i++) {
      CellRangeAddress range = ranges.getAreaAt(i);
      layout.merge(
          new CellRange(
              range.getFirstRow() + 1,
              range.getFirstColumn(),
              range.getLastRow() + 1,
              range.getLastColumn()));
    }
  }

  private Cell number(int column, double value, short style) {
    return new Cell(column, SheetRow.Type.NUMBER, Numbers.text(value), file.style(style));
  }

  private static Cell text(int column, String value) {
    return new Cell(column, SheetRow.Type.TEXT, value);
  }

  private static Cell error(int column, int code) {
    FormulaError error =
        FormulaError.isValidCode(code) ? FormulaError.forInt(code) : FormulaError.NA;
    return new Cell(column, SheetRow.Type.ERROR, error.getString());
  }

  private void add(int storedRow, Cell cell) throws IOException {
    add(storedRow, cell, false);
  }

  private void add(int storedRow, Cell cell, boolean isFormula) throws IOException {
    if (cell.column() < 0 || cell.column() >= MOST_COLUMNS) {
      throw new IOException("A cell is outside the sheet");
    }
    ready.add(new Placed(storedRow + 1, cell, isFormula));
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
