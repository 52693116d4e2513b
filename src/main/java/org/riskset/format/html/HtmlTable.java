package org.riskset.format.html;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.Unreadable;
import org.riskset.format.workbook.CellRange;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.StoredSheet;
import org.riskset.format.workbook.WorkbookLimits;

/** One table of a page, named by its number. */
final class HtmlTable implements StoredSheet {
  /** The sum of what must be parsed to reach each table, in characters. Parsing HTML is slow. */
  private static final long MOST_PASSED_OVER = WorkbookLimits.MOST_PASSED_OVER / 8;

  private final Path file;
  private final Charset charset;
  private final int number;
  private final List<CellRange> merged = new ArrayList<>();
  private int lastRow;
  private int elements = 1;

  private HtmlTable(Path file, Charset charset, int number) {
    this.file = file;
    this.charset = charset;
    this.number = number;
  }

  /** Reads the whole page once, to find its tables and their merged cells. */
  static List<HtmlTable> allOf(Path file, Charset charset) throws IOException {
    try (Page page = new Page(file, charset)) {
      Survey survey = new Survey(page, number -> new HtmlTable(file, charset, number));
      new PageTables(survey).read(page);
      if (survey.tables.isEmpty()) {
        throw new Unreadable(
            0,
            Message.of(
                "This is a web page with no table of data. If a spreadsheet opens it, save it there as xlsx or CSV."));
      }
      if (!page.isWhole()) {
        throw new Unreadable(
            0,
            Message.of(
                "The web page ends inside a table or a tag, so it may have been cut short. Download it again; if it is whole, open it in a spreadsheet and save it as xlsx."));
      }
      survey.tables.forEach(table -> table.merged.sort(Comparator.comparingInt(CellRange::top)));
      return survey.tables;
    }
  }

  @Override
  public String name() {
    return Integer.toString(number);
  }

  @Override
  public boolean isVisible() {
    return true;
  }

  @Override
  public LocalDate serialZero() {
    return FROM_1900;
  }

  @Override
  public List<CellRange> merged() {
    return merged;
  }

  @Override
  public void read(Predicate<SheetRow> action) throws IOException {
    try (Page page = new Page(file, charset)) {
      new PageTables(
              (table, row) -> table != number || (action.test(row) && row.number() < lastRow))
          .read(page);
    }
  }

  @Override
  public boolean isRectangular() {
    return true;
  }

  @Override
  public Message description() {
    return elements == 1
        ? Message.of("Read from table %s of a web page in %s.", number, charset.name())
        : Message.of(
            "Read from table %s of a web page in %s. The table is in %s parts, which were joined.",
            number, charset.name(), elements);
  }

  private static final class Survey implements PageTables.Listener {
    final List<HtmlTable> tables = new ArrayList<>();
    private final Page page;
    private final IntFunction<HtmlTable> numbered;
    private long passedOver;
    private int ranges;

    Survey(Page page, IntFunction<HtmlTable> numbered) {
      this.page = page;
      this.numbered = numbered;
    }

    @Override
    public boolean row(int table, SheetRow row) {
      if (table > tables.size()) {
        tables.add(numbered.apply(table));
        passedOver += page.position();
        if (table > WorkbookLimits.MOST_SHEETS || passedOver > MOST_PASSED_OVER) {
          throw Refusal.tooLarge(
              "The web page has too many tables. Open it in a spreadsheet, and save it as xlsx or CSV.");
        }
      }
      tables.get(table - 1).lastRow = row.number();
      return true;
    }

    @Override
    public void merge(int table, CellRange range) {
      tables.get(table - 1).merged.add(range);
      WorkbookLimits.check(++ranges, WorkbookLimits.MOST_MERGED);
    }

    @Override
    public void continued(int table) {
      tables.get(table - 1).elements++;
    }
  }
}
