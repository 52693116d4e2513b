package org.riskset.format.html;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.format.Spelling;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.DateText;
import org.riskset.format.cell.Measurement;
import org.riskset.format.workbook.CellStyle;
import org.riskset.format.workbook.SheetRow;
import org.riskset.format.workbook.SheetRow.Cell;
import org.riskset.format.workbook.StoredSheet;

/** The value of a table's cell. */
final class HtmlCell {
  private static final String NESTED_TABLE = "<table>";
  private static final Pattern SPACES = Pattern.compile("[ \\t\\r\\n\\f]+");
  private static final Pattern BREAK = Pattern.compile(" *+\\n[ \\n]*+");
  private static final Pattern PADDED = Pattern.compile("0\\d+");
  private static final Set<String> BLOCKS = Set.of("br", "p", "div", "li");
  private static final double LAST_SERIAL = 3_000_000;

  private HtmlCell() {}

  /** A cell that holds another table has no value, and must not be taken for a blank. */
  static Cell ofTable(int column) {
    return new Cell(column, SheetRow.Type.ERROR, NESTED_TABLE);
  }

  static boolean hasValue(Cell cell) {
    return cell.type() != SheetRow.Type.ERROR && !cell.value().isEmpty();
  }

  /** Excel and LibreOffice save the number behind a cell's text in an attribute. */
  static Cell read(Element cell, int row, int column) {
    StringBuilder text = new StringBuilder();
    appendChildren(cell, row, text);
    String lines = text.indexOf("\n") < 0 ? text.toString() : BREAK.matcher(text).replaceAll("\n");
    String shown = Spelling.clean(lines.replace('\u00A0', ' '));
    String stored = cell.hasAttr("sdval") ? cell.attr("sdval") : cell.attr("x:num");
    OptionalDouble number = stored.isEmpty() ? OptionalDouble.empty() : Numbers.parse(stored);
    Cell typed = number.isEmpty() ? null : typed(column, number.getAsDouble(), shown);
    return typed == null ? new Cell(column, SheetRow.Type.TEXT, shown) : typed;
  }

  private static void appendChildren(Element parent, int row, StringBuilder text) {
    for (Node child = parent.firstChild(); child != null; child = child.nextSibling()) {
      if (child instanceof TextNode words) {
        String spaced = SPACES.matcher(words.getWholeText()).replaceAll(" ");
        boolean afterSpace = !text.isEmpty() && text.charAt(text.length() - 1) == ' ';
        text.append(spaced, afterSpace && spaced.startsWith(" ") ? 1 : 0, spaced.length());
      } else if (child instanceof Element element) {
        append(element, row, text);
      }
    }
  }

  private static void append(Element element, int row, StringBuilder text) {
    checkIsMarkup(element, row);
    String name = element.normalName();
    String edge = BLOCKS.contains(name) ? "\n" : "";
    // The notes that LibreOffice and Excel attach to a cell are not its value.
    if (name.equals("comment") || element.hasClass("msocomanch")) {
      return;
    }
    text.append(edge)
        .append(
            switch (name) {
              case "sup" -> element.text().matches("[-+]?\\d+") ? "^" : "";
              case "img" -> element.attr("alt");
              case "input" -> valueOfControl(element);
              default -> "";
            });
    appendChildren(element, row, text);
    text.append(edge);
  }

  private static String valueOfControl(Element input) {
    return switch (input.attr("type").toLowerCase(Locale.ROOT)) {
      case "checkbox", "radio" -> Cell.ofFlag(0, input.hasAttr("checked")).value();
      case "hidden", "button", "submit", "image" -> "";
      default -> input.attr("value");
    };
  }

  /** Refuses text such as {@code <LOD}, which starts a tag that runs into the cell's end tag. */
  private static void checkIsMarkup(Element element, int row) {
    if (element.tagName().contains("<") || element.hasAttr("td")) {
      throw new Unreadable(
          0,
          Message.of(
              "A cell in row %s of a table has a < that hides the text after it. Write it as &lt; in the web page.",
              row));
    }
  }

  /** Returns null if the text does not show the number, as that of a time or a flag does not. */
  private static @Nullable Cell typed(int column, double number, String shown) {
    Cell date = date(column, number, DateText.of(shown));
    if (date != null || Measurement.of(shown) == null) {
      return date;
    }
    int digits = PADDED.matcher(shown).matches() ? shown.length() : 0;
    CellStyle style =
        shown.endsWith("%")
            ? CellStyle.PERCENTAGE
            : new CellStyle(CellStyle.Display.NUMBER, digits);
    return new Cell(column, SheetRow.Type.NUMBER, Numbers.text(number), style);
  }

  /** Returns the date of a serial number, in whichever date system agrees with the cell's text. */
  private static @Nullable Cell date(int column, double serial, DateText shown) {
    boolean hasDay = shown.precision() == DateText.Precision.DAY;
    for (LocalDate zero : List.of(StoredSheet.FROM_1900, StoredSheet.FROM_1904)) {
      LocalDate day = zero.plusDays((long) Math.max(0, Math.min(serial + 1e-8, LAST_SERIAL)));
      if (shown.readings().values().stream()
          .anyMatch(
              reading ->
                  reading.year() % 100 == day.getYear() % 100
                      && reading.month() == day.getMonthValue()
                      && (!hasDay || reading.day() == day.getDayOfMonth()))) {
        String value = shown.time() == null ? day.toString() : day.atTime(shown.time()).toString();
        return new Cell(
            column, SheetRow.Type.ISO_DATE, value, hasDay ? CellStyle.DATE : CellStyle.MONTH);
      }
    }
    return null;
  }
}
