package org.riskset.format.table;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.format.Remedy;
import org.riskset.format.RowSource;
import org.riskset.format.Spelling;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.FileFormat;
import org.riskset.format.header.Header;

/**
 * Which of a file's sheets are read, each with its header.
 *
 * @param read the sheets that make the table, of which there is at least one
 * @param available a workbook's visible sheets that have rows; empty for other files
 */
record SheetChoice(List<Header> read, List<Header> available) {
  /** Chooses by the expected columns, whose labels a header may have in place of their names. */
  static SheetChoice of(
      Path file, ReadOptions format, Collection<String> expected, List<String> labels) {
    Set<String> wanted =
        Stream.concat(expected.stream(), labels.stream())
            .map(Spelling::foldName)
            .collect(Collectors.toSet());
    Function<RowSource, Optional<Header>> header =
        source ->
            source.declaresHeader()
                ? Optional.of(Header.declared(source, wanted))
                : format.header() ? Header.of(source, wanted) : Header.lettered(source);
    try {
      FileFormat detected = FileFormats.detect(file);
      List<RowSource> sources = detected.read(file, format);
      List<Header> visible =
          sources.stream()
              .filter(RowSource::isVisible)
              .map(header)
              .flatMap(Optional::stream)
              .toList();
      if (!detected.hasSheets()) {
        return new SheetChoice(List.of(best(visible)), List.of());
      }
      if (format.sheets().isEmpty()) {
        return new SheetChoice(List.of(onlyFitting(visible, wanted.size())), visible);
      }
      List<Header> chosen =
          format.sheets().stream()
              .map(name -> named(sources, name))
              .distinct()
              .map(header)
              .flatMap(Optional::stream)
              .toList();
      chosen.forEach(part -> checkColumns(part, chosen.size() > 1 ? expected : List.of()));
      return new SheetChoice(chosen.isEmpty() ? List.of(best(chosen)) : chosen, visible);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Returns the sheet with this name, or else with this number. */
  private static RowSource named(List<RowSource> sheets, String wanted) {
    List<String> names = sheets.stream().map(RowSource::name).toList();
    return IntStream.concat(
            IntStream.range(0, names.size())
                .filter(i -> Spelling.fold(names.get(i)).equals(Spelling.fold(wanted))),
            IntStream.range(0, names.size()).filter(i -> wanted.equals("" + (i + 1))))
        .mapToObj(sheets::get)
        .findFirst()
        .orElseThrow(
            () ->
                new Unreadable(
                    0,
                    Message.of(
                        "The workbook has no sheet %s. %s",
                        quote(wanted), Words.remedy(wanted, names))));
  }

  private static Header best(List<Header> readings) {
    return readings.stream()
        .max(Header.FIT)
        .orElseThrow(() -> new Unreadable(0, Message.of("The file has no rows that can be read.")));
  }

  /** Refuses a workbook in which a second sheet may hold more of the patients. */
  private static Header onlyFitting(List<Header> sheets, int wanted) {
    // A letterhead or a page of notes is not preferred for being more regular than the table.
    Comparator<Header> fit =
        Comparator.comparingInt(Header::found)
            .thenComparing(Header::isTable)
            .thenComparing(Header.FIT);
    Header best = sheets.stream().max(fit).orElseGet(() -> best(sheets));
    List<String> rivals =
        sheets.stream()
            .filter(sheet -> sheet.found() > 0)
            .filter(sheet -> sheet.found() == best.found() || 2 * sheet.found() > wanted)
            .map(sheet -> sheet.source().name())
            .toList();
    if (rivals.size() > 1) {
      throw new Unreadable(
          0,
          Message.of(
              "Several sheets have most of these columns: %s. Name one in format.sheet, or list those to read.",
              String.join(", ", rivals)),
          Remedy.SHEET);
    }
    return best;
  }

  private static void checkColumns(Header sheet, Collection<String> expected) {
    List<String> names = sheet.names().stream().map(Spelling::foldName).toList();
    for (String name : expected) {
      if (Collections.frequency(names, Spelling.foldName(name)) != 1) {
        throw new Unreadable(
            0,
            Message.of(
                "The sheet %s must have one column called %s, since it is read with others.",
                quote(sheet.source().name()), quote(name)));
      }
    }
  }
}
