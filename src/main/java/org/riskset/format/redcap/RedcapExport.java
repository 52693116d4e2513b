package org.riskset.format.redcap;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.format.CellType;
import org.riskset.format.Line;

/**
 * Rewrites the rows of an export as a raw export has them, and blanks the cells that only look like
 * answers: missing data codes, and the boxes that nobody was asked to tick.
 */
public final class RedcapExport {
  private static final Pattern COMMA_NUMBER = Pattern.compile("-?\\d{0,15},\\d{1,15}");
  private static final Map<String, String> BOXES = Map.of("checked", "1", "unchecked", "0");
  private static final Map<String, String> STATUSES =
      Map.of("incomplete", "0", "unverified", "1", "complete", "2");

  /** How a program that holds every number as a decimal writes a box again. */
  private static final Set<String> BOX_AS_DECIMAL =
      Set.of("0.0", "1.0", "0,0", "1,0", "0.00", "1.00");

  private final RedcapHeader header;
  private final Map<Integer, ChoiceLabels> choices = new HashMap<>();
  private final AccessGroups groups = new AccessGroups();
  private final UnaskedBoxes unasked;
  private final int groupColumn;
  private final boolean hasLabels;
  private int missingCells;
  private int unaskedRows;

  /**
   * Learns whether the cells are codes or labels. The API can send either under either header.
   *
   * @param sample the first rows
   * @param rows passes on every row
   */
  public RedcapExport(RedcapHeader header, List<Line> sample, Consumer<Consumer<Line>> rows) {
    this.header = header;
    for (int column = 0; column < header.names().size(); column++) {
      RedcapColumn field = header.declared(column);
      if (field != null && field.type() == RedcapColumn.Type.CHOICE) {
        choices.put(column, new ChoiceLabels(field.codes()));
      }
    }
    unasked = new UnaskedBoxes(header);
    int votes =
        sample.stream()
            .mapToInt(
                line ->
                    line.written()
                        .filter(column -> column < header.names().size())
                        .map(column -> vote(column, line.cell(column)))
                        .sum())
            .sum();
    hasLabels = votes == 0 ? header.isLabelled() : votes > 0;
    groupColumn = header.names().indexOf(RedcapNames.GROUP);
    if (hasLabels && groupColumn >= 0) {
      rows.accept(line -> groups.see(line.cell(groupColumn)));
      groups.settle();
    }
  }

  /** Returns 1 for a cell that can only be a label, and −1 for one that can only be a code. */
  private int vote(int column, String cell) {
    ChoiceLabels labels = choices.get(column);
    if (labels != null) {
      return Boolean.compare(!labels.codesOf(cell).isEmpty(), labels.isCode(cell));
    }
    Map<String, String> words = fixedWords(column);
    return Boolean.compare(
        words.containsKey(cell.toLowerCase(Locale.ROOT)), words.containsValue(cell));
  }

  private Map<String, String> fixedWords(int column) {
    return header.isBox(column) ? BOXES : header.isFormStatus(column) ? STATUSES : Map.of();
  }

  public RedcapHeader header() {
    return header;
  }

  /** Starts a pass over the rows, which the notes then count. */
  public void restart() {
    missingCells = 0;
    unaskedRows = 0;
  }

  public Line raw(Line line) {
    int width = header.names().size();
    List<String> cells = new ArrayList<>(line.cells());
    cells.addAll(Collections.nCopies(Math.max(0, width - cells.size()), ""));
    List<CellType> types = new ArrayList<>(line.types());
    for (int column = 0; column < width; column++) {
      String cell = cells.get(column);
      if (BOX_AS_DECIMAL.contains(cell) && !fixedWords(column).isEmpty()) {
        cells.set(column, cell.substring(0, 1));
      } else if (hasLabels && !cell.isEmpty()) {
        cells.set(column, code(column, cell));
      }
    }
    unaskedRows += unasked.blank(cells) ? 1 : 0;
    for (int column = 0; column < width; column++) {
      String cell = cells.get(column);
      if (!cell.isEmpty() && column != header.idColumn() && isMissingCode(column, cell)) {
        cells.set(column, "");
        missingCells++;
      } else if (isCommaNumber(column, cell)) {
        cells.set(column, cell.replaceFirst("^(-?),", "$10,").replace(',', '.'));
        types.addAll(Collections.nCopies(Math.max(0, column + 1 - types.size()), CellType.TEXT));
        types.set(column, CellType.NUMBER);
      }
    }
    return new Line(
        line.row(),
        cells.subList(0, line.cells().size()),
        types,
        line.merged(),
        line.hidden(),
        line.sheet());
  }

  private String code(int column, String cell) {
    ChoiceLabels labels = choices.get(column);
    if (labels == null) {
      return column == groupColumn
          ? groups.nameOf(cell)
          : fixedWords(column).getOrDefault(cell.toLowerCase(Locale.ROOT), cell);
    }
    List<String> codes = labels.codesOf(cell);
    // Left as it is, a label that is no single choice's might pass for another choice's code.
    return codes.size() == 1 ? codes.get(0) : labels.isCode(cell) ? quote(cell) : cell;
  }

  private boolean isMissingCode(int column, String cell) {
    RedcapColumn field = header.declared(column);
    if (field == null
        || field.type() == RedcapColumn.Type.TEXT
        || field.type() == RedcapColumn.Type.PROSE) {
      return MissingDataCodes.isUnmistakable(cell) && !header.isAdded(column);
    }
    return MissingDataCodes.find(cell) != null
        && !field.codes().containsKey(cell)
        && !field.codes().containsValue(cell);
  }

  private boolean isCommaNumber(int column, String cell) {
    RedcapColumn field = header.declared(column);
    return field != null
        && field.type() == RedcapColumn.Type.COMMA_NUMBER
        && COMMA_NUMBER.matcher(cell).matches();
  }

  public List<Message> notes() {
    List<Message> notes = new ArrayList<>();
    notes.add(
        hasLabels
            ? Message.of("Read as a REDCap export with labels.")
            : Message.of("Read as a raw REDCap export."));
    if (missingCells > 0) {
      notes.add(
          Message.of(
              "Cells with one of REDCap's missing data codes, such as UNK, which were left blank: %s.",
              missingCells));
    }
    if (unaskedRows > 0) {
      notes.add(
          Message.of(
              "Rows whose unticked boxes were read as unknown, because the instrument is empty or the field has a missing data code: %s.",
              unaskedRows));
    }
    return notes;
  }
}
