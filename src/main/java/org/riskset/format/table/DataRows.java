package org.riskset.format.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.Spelling;
import org.riskset.format.cell.DateText;
import org.riskset.format.header.ColumnTotal;
import org.riskset.format.header.UnitsRow;

/**
 * The rows of a table that are data. The first pass finds the others (comments, a row of units,
 * totals and footnotes), and each kind gets a note.
 */
public final class DataRows {
  private static final int MOST_HELD = 30;
  private static final int MOST_NAMED = 10;
  private static final int LONGEST_LABEL = 40;

  private static final Pattern SUMMARY =
      Pattern.compile(
          "((grand|sub)[ -]?)?(totals?|totais)\\b.*|(sum|soma|somatorio|mean|average|avg|media|median|mediana|count|contagem|minimum|maximum|minimo|maximo|desvio[ -]padrao|standard deviation|overall|all|todos|geral)( ?[(:].*)?|n ?= ?\\d+");
  private static final Pattern FOOTNOTE =
      Pattern.compile(
          "(\\*|(sources?|fontes?|notes?|notas?|obs|legenda?)\\b|\\(\\d+ \\p{L}+\\)).*");

  private enum Kind {
    COMMENT,
    UNITS,
    SUMMARY,
    /** Labelled as a total, but in a column of words and with no sum to confirm it. */
    DOUBTFUL,
    FOOTNOTE
  }

  private record Place(@Nullable String sheet, int row) {
    Place(Line line) {
      this(line.sheet(), line.row());
    }
  }

  private final Sheet sheet;
  private final int idColumn;
  private final List<ColumnTotal> totals;
  private final Set<Place> passedOver = new HashSet<>();
  private final Set<Place> doubtful = new HashSet<>();
  private final Map<Kind, List<Message>> named = new EnumMap<>(Kind.class);
  private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
  private boolean sifts = true;
  private @Nullable Line units;
  private int hidden;

  /**
   * Nothing is read until {@link #survey}.
   *
   * @param idColumn the column of the patients' ids, or −1
   * @param summed the columns whose sums identify an unlabelled row of totals
   */
  public DataRows(Sheet sheet, int idColumn, List<Integer> summed) {
    this.sheet = sheet;
    this.idColumn = idColumn;
    this.totals = summed.stream().map(ColumnTotal::new).toList();
  }

  /**
   * Treats every row as data. It is for a file that a program wrote, in which an id may be any
   * word.
   */
  public static DataRows all(Sheet sheet) {
    DataRows rows = new DataRows(sheet, -1, List.of());
    rows.sifts = false;
    return rows;
  }

  /** The first pass. */
  public void survey(Consumer<Line> action) {
    if (!sifts) {
      forEach(action);
      return;
    }
    FirstPass pass = new FirstPass(action);
    sheet.forEach(pass::take);
    pass.endSheet();
  }

  /** A later pass, over the same rows. */
  public void forEach(Consumer<Line> action) {
    sheet.forEach(
        line -> {
          if (!sheet.isComment(line)
              && (passedOver.isEmpty() || !passedOver.contains(new Place(line)))) {
            action.accept(line);
          }
        });
  }

  /** Whether a row that was read as data could also be a row of totals. */
  public boolean isDoubtful(Line line) {
    return !doubtful.isEmpty() && doubtful.contains(new Place(line));
  }

  /** Returns the column's cell in the row of units, or a blank if there is no such row. */
  public String unit(int column) {
    return units == null ? "" : UnitsRow.unit(units.cell(column));
  }

  private void passOver(Line line, Kind kind) {
    if (kind != Kind.COMMENT) {
      passedOver.add(new Place(line));
    }
    if (counts.merge(kind, 1, Integer::sum) <= MOST_NAMED) {
      named.computeIfAbsent(kind, none -> new ArrayList<>()).add(line.place());
    }
  }

  public List<Message> notes() {
    List<Message> notes = new ArrayList<>();
    named.forEach(
        (kind, places) -> {
          Message rows = Message.list(places, requireNonNull(counts.get(kind)));
          notes.add(
              switch (kind) {
                case COMMENT -> Message.of("Rows passed over as comments: %s.", rows);
                case UNITS -> Message.of("Rows passed over as units under the header: %s.", rows);
                case SUMMARY, DOUBTFUL -> Message.of("Rows passed over as totals: %s.", rows);
                case FOOTNOTE -> Message.of("Rows passed over as footnotes: %s.", rows);
              });
        });
    if (hidden > 0) {
      notes.add(Message.of("Rows that are hidden in the workbook, and were read: %s.", hidden));
    }
    return notes;
  }

  /** Holds back a row that may not be data until the next ones show whether it is. */
  private final class FirstPass {
    private final Consumer<Line> action;
    private final Map<Line, Kind> held = new LinkedHashMap<>();
    private @Nullable Line first;
    private @Nullable Line previous;
    private @Nullable Line lastData;

    /** Whether rows of data start with summary words, as "Total" does in a column of operations. */
    private boolean labelsAreData;

    private boolean dataHasSpaces;

    FirstPass(Consumer<Line> action) {
      this.action = action;
    }

    void take(Line line) {
      if (sheet.isComment(line)) {
        passOver(line, Kind.COMMENT);
        return;
      }
      if (previous != null && !Objects.equals(previous.sheet(), line.sheet())) {
        endSheet();
      }
      if (previous == null) {
        first = line;
      } else {
        settleFirst(line);
        sort(line);
      }
      previous = line;
    }

    private void settleFirst(@Nullable Line next) {
      if (first != null
          && next != null
          && !sheet.source().declaresHeader()
          && UnitsRow.matches(first, next, idColumn)) {
        units = first;
        passOver(first, Kind.UNITS);
      } else if (first != null) {
        sort(first);
      }
      first = null;
    }

    private void sort(Line line) {
      if (idColumn >= 0 && isSummaryLabel(line.cell(idColumn))) {
        passOver(line, Kind.SUMMARY);
        return;
      }
      Kind kind = kindIfLast(line);
      if (kind != null && sheet.source().declaresHeader()) {
        // A data set has no footnotes, and has totals only if it was made from a spreadsheet.
        kind = kind == Kind.FOOTNOTE ? null : Kind.DOUBTFUL;
      }
      if (kind == null || held.size() >= MOST_HELD) {
        held.keySet().forEach(this::accept);
        held.clear();
      }
      if (kind == null) {
        accept(line);
      } else {
        held.put(line, kind);
      }
    }

    /**
     * Classifies the row on the assumption that no data follows it. Returns null if it is data in
     * any case.
     */
    private @Nullable Kind kindIfLast(Line line) {
      String label = label(line);
      String id = idColumn < 0 ? "" : line.cell(idColumn);
      if (lastData == null || (idColumn >= 0 && isLikeAnId(id) && label.indexOf(' ') < 0)) {
        return null;
      }
      if (!labelsAreData && id.isEmpty() && isSummaryLabel(label)) {
        boolean sure =
            idColumn >= 0
                || !held.isEmpty()
                || totals.isEmpty()
                || isLikeAnId(label(lastData))
                || totals.stream().anyMatch(sum -> sum.isIn(line, true));
        return sure ? Kind.SUMMARY : Kind.DOUBTFUL;
      }
      if (isFootnote(line, label)) {
        return Kind.FOOTNOTE;
      }
      boolean marked = idColumn >= 0 && !isLikeAnId(id) && isLikeAnId(lastData.cell(idColumn));
      return (marked || id.isEmpty()) && totals.stream().anyMatch(sum -> sum.isIn(line, marked))
          ? Kind.SUMMARY
          : null;
    }

    private boolean isFootnote(Line line, String label) {
      return sheet.columns().size() > 1
          && (label.indexOf(' ') >= 0 || label.chars().noneMatch(Character::isLetterOrDigit))
          && line.unmerged().written().count() == 1
          && !DateText.isDate(label)
          && (!dataHasSpaces || FOOTNOTE.matcher(Spelling.fold(label)).matches());
    }

    private void accept(Line line) {
      String label = label(line);
      labelsAreData = labelsAreData || isSummaryLabel(label);
      dataHasSpaces |= label.indexOf(' ') >= 0;
      hidden += line.hidden() ? 1 : 0;
      for (ColumnTotal total : totals) {
        total.add(line);
      }
      lastData = line;
      action.accept(line);
    }

    void endSheet() {
      settleFirst(null);
      held.forEach(
          (line, kind) -> {
            if (kind == Kind.DOUBTFUL) {
              doubtful.add(new Place(line));
              accept(line);
            } else {
              passOver(line, kind);
            }
          });
      held.clear();
      totals.forEach(ColumnTotal::reset);
      previous = null;
      lastData = null;
    }
  }

  /** The first cell that is not blank. */
  private static String label(Line line) {
    for (String cell : line.cells()) {
      if (!cell.isEmpty()) {
        return cell;
      }
    }
    return "";
  }

  private static boolean isLikeAnId(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (Character.isDigit(cell.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isSummaryLabel(String cell) {
    // The first characters rule out most ids, which saves folding them.
    boolean wordy =
        cell.length() > 2
            && cell.length() <= LONGEST_LABEL
            && Character.isLetter(cell.charAt(0))
            && !Character.isDigit(cell.charAt(1))
            && (!isLikeAnId(cell) || cell.indexOf(' ') > 0 || cell.indexOf('=') > 0);
    return wordy && SUMMARY.matcher(Spelling.fold(cell)).matches();
  }
}
