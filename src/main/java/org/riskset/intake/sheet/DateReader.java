package org.riskset.intake.sheet;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;
import org.riskset.intake.sheet.Format.DateOrder;

/** Reads a file's dates, having first seen them all to learn in which order they are written. */
public final class DateReader {
  private static final Pattern SERIAL = Pattern.compile("(\\d{1,5})([.,]\\d+)?");

  private static final int MOST_REMEMBERED = 50_000;

  /** Codes for "unknown" that would pass for serial numbers. */
  private static final Set<Integer> PLACEHOLDERS = Set.of(88, 99, 888, 999, 8888, 9999);

  /** Before March 1900, spreadsheets disagree. */
  static final int FIRST_SERIAL = 61;

  private final @Nullable DateOrder given;
  private final ZoneId zone;
  private final LocalDate serialZero;
  private final Map<String, DateText> remembered = new HashMap<>();
  private final Map<DateOrder, Integer> fitting = new EnumMap<>(DateOrder.class);
  private final Map<DateOrder, IntSummary> years = new EnumMap<>(DateOrder.class);
  private final BitSet withSerials = new BitSet();
  private final BitSet withEarlySerials = new BitSet();
  private final Set<Message> notes = new LinkedHashSet<>();
  private int inFigures;
  private boolean orderMatters;
  private @Nullable Cell firstAmbiguous;

  /** A cell of the file. */
  public record Cell(Line line, int column) {}

  private record IntSummary(int least, int most) {}

  public DateReader(Sheet sheet, Format format, ZoneId zone) {
    this.serialZero = sheet.source().serialZero();
    this.given = format.dates();
    this.zone = zone;
  }

  /** Whether a cell is written as a date, in any order, and is not a bare serial number. */
  public boolean isWrittenAsDate(String cell) {
    return !text(cell).readings().isEmpty();
  }

  static boolean looksLikeDate(String cell) {
    return !DateText.of(cell).readings().isEmpty();
  }

  private DateText text(String cell) {
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    return remembered.computeIfAbsent(cell, DateText::of);
  }

  public void survey(Line line, int column) {
    DateText text = text(line.cell(column));
    if (text.readings().isEmpty()) {
      int serial = serial(line.cell(column));
      withSerials.set(column, withSerials.get(column) || serial >= 10_000);
      withEarlySerials.set(
          column,
          withEarlySerials.get(column) || (serial > 0 && serial < 10_000 && !isYear(serial)));
    } else if (!text.certain()) {
      inFigures++;
      text.readings()
          .forEach(
              (order, reading) -> {
                fitting.merge(order, 1, Integer::sum);
                years.merge(
                    order,
                    new IntSummary(reading.year(), reading.year()),
                    (a, b) ->
                        new IntSummary(
                            Math.min(a.least(), b.least()), Math.max(a.most(), b.most())));
              });
      orderMatters |=
          !Objects.equals(text.readings().get(DateOrder.DMY), text.readings().get(DateOrder.MDY));
      firstAmbiguous = firstAmbiguous == null ? new Cell(line, column) : firstAmbiguous;
    }
  }

  /** A cell that shows the doubt, if the file does not say in which order its dates are. */
  public Optional<Cell> doubt() {
    boolean tied = orderMatters && fits(DateOrder.DMY) == fits(DateOrder.MDY);
    // 20-03-15 also fits year-first, which is likelier if the years would lie closer together.
    boolean yearFirst =
        inFigures > 0
            && fits(DateOrder.YMD) == inFigures
            && (fits(order()) < inFigures || span(DateOrder.YMD) < span(order()));
    return given == null && (tied || yearFirst)
        ? Optional.ofNullable(firstAmbiguous)
        : Optional.empty();
  }

  private int fits(DateOrder order) {
    return fitting.getOrDefault(order, 0);
  }

  private int span(DateOrder order) {
    IntSummary seen = years.getOrDefault(order, new IntSummary(0, 0));
    return seen.most() - seen.least();
  }

  private DateOrder order() {
    return given != null
        ? given
        : fits(DateOrder.MDY) > fits(DateOrder.DMY) ? DateOrder.MDY : DateOrder.DMY;
  }

  /** A two-digit year is the last one that does not put the date after {@code latest}. */
  public LocalDate read(Line line, int column, LocalDate latest) {
    DateText text = text(line.cell(column));
    if (text.readings().isEmpty()) {
      return fromSerial(line.cell(column), column);
    }
    DateText.Reading reading = text.readings().get(order());
    if (reading == null) {
      throw Refusal.invalid(
          "It is no date in the order %s, which the file's other dates or format.dates give.",
          Words.of(order()));
    }
    if (!text.certain() && given == null) {
      notes.add(
          order() == DateOrder.DMY
              ? Message.of("Dates are day-first.")
              : Message.of("Dates are month-first."));
    }
    LocalDate date = date(reading, latest);
    if (text.time() == null) {
      return date;
    }
    notes.add(Message.of("Times with an offset were given their date in %s.", zone.getId()));
    return date.atTime(text.time()).atZoneSameInstant(zone).toLocalDate();
  }

  private LocalDate date(DateText.Reading reading, LocalDate latest) {
    if (reading.year() >= 100) {
      return LocalDate.of(reading.year(), reading.month(), reading.day());
    }
    notes.add(
        Message.of(
            "A two-digit year is the latest that is not in the future, nor a birth after its entry."));
    LocalDate date = LocalDate.of(2000 + reading.year(), reading.month(), reading.day());
    while (date.isAfter(latest)) {
      date = date.minusYears(100);
    }
    return date;
  }

  /** A small number is a date only in a column of serials, and 1968 only among others as small. */
  private LocalDate fromSerial(String cell, int column) {
    int serial = serial(cell);
    if (serial < FIRST_SERIAL
        || PLACEHOLDERS.contains(serial)
        || !withSerials.get(column)
        || (isYear(serial) && !withEarlySerials.get(column))) {
      throw Refusal.invalid(
          "It is not a date. Write it as 2020-03-31; if it stands for a missing value, list it in format.missing.");
    }
    notes.add(
        Message.of(
            "Numbers among the dates were read as spreadsheet serials, counted from %s.",
            serialZero));
    return serialZero.plusDays(serial);
  }

  private static int serial(String cell) {
    Matcher serial = SERIAL.matcher(cell);
    // 15.03 is a day and a month, and 43.900 has a thousands separator.
    return serial.matches() && (serial.group(2) == null || serial.group(1).length() > 3)
        ? Integer.parseInt(serial.group(1))
        : -1;
  }

  private static boolean isYear(int serial) {
    return serial >= 1880 && serial <= 2100;
  }

  /** What was assumed for the dates that have been read. */
  public List<Message> notes() {
    return List.copyOf(notes);
  }
}
