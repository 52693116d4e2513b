package org.riskset.report.layout;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.report.document.Document;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.HeadlineChanges;
import org.riskset.result.Headline;

/** Builds the table "Since the last edition". */
public final class ChangesSection {
  public static final Message TITLE = Message.of("Since the last edition");
  private static final List<Message> COLUMNS =
      List.of(
          Message.of("Measure"),
          Message.of("Previous"),
          Message.of("Now"),
          Message.of("Difference"),
          Message.of("New follow-up"),
          Message.of("Reported late"),
          Message.of("Corrections"));

  private ChangesSection() {}

  public static List<Message> columns(HeadlineChanges since) {
    return since.methodsWereCorrected()
        ? Stream.concat(COLUMNS.stream(), Stream.of(Message.of("Method corrected"))).toList()
        : COLUMNS;
  }

  static Document.Block block(Edition edition, HeadlineChanges since, Numbering numbering) {
    Language language = edition.report().language();
    List<List<Document.Cell>> rows = new ArrayList<>();
    Set<List<Document.Cell>> printed = new HashSet<>();
    for (HeadlineChanges.Change change : since.changes()) {
      List<Document.Cell> cells = cells(change, language).subList(0, columns(since).size());
      if (printed.add(cells)) { // most sections count the same patients
        rows.add(
            Stream.concat(
                    Stream.of(Document.Cell.words("" + (change.is().section() + 1))),
                    cells.stream())
                .toList());
      }
    }
    List<Document.Cell> columns =
        Stream.concat(
                Stream.of(
                    Document.Cell.words(language.say(Message.of("Section"))),
                    Document.Cell.words(language.say(COLUMNS.get(0)))),
                columns(since).stream().skip(1).map(language::say).map(Document.Cell::figure))
            .toList();
    Message late =
        since.until() == null
            ? Message.of(
                "An event is reported late if it falls within the follow-up that the patient then had.")
            : Message.of(
                "An event is reported late if it is dated up to %s, the latest event in that edition.",
                LocalDate.parse(since.until()));
    Message text =
        rows.isEmpty()
            ? Message.of("No section has a result in both editions.")
            : Message.of(
                "The previous values are those of edition %s, at position %s. %s Corrections are changes to what that edition counted.",
                since.edition(), since.position(), late);
    if (since.methodsWereCorrected()) {
      text =
          Message.of(
              "%s A method has been corrected since then. The last column has the part of each difference that comes from this, and not from the data.",
              text);
    }
    return new Document.Block(
        "changes",
        language.say(TITLE),
        List.of(language.say(text)),
        List.of(),
        List.of(),
        null,
        rows.isEmpty()
            ? List.of()
            : List.of(
                new Document.Sheet(
                    numbering.table(
                        language.say(
                            Message.of(
                                "Each section's headline figures, beside those of edition %s.",
                                since.edition()))),
                    columns,
                    rows,
                    "")),
        List.of());
  }

  static DoubleFunction<String> format(Headline.Kind kind, Language language) {
    return switch (kind) {
      case COUNT, NUMBER -> language::number;
      case SHARE -> language::percent;
      case P -> language::p;
    };
  }

  private static List<Document.Cell> cells(HeadlineChanges.Change change, Language language) {
    DoubleFunction<String> plain = format(change.kind(), language);
    double difference = change.value() - change.previous();
    // Show no difference if the two values print the same, since it would confuse the reader.
    boolean visible =
        !plain.apply(change.value()).equals(plain.apply(change.previous()))
            || Double.isNaN(difference);
    String moved =
        difference(
            change.kind(),
            visible || isPoints(change.kind(), difference) ? difference : 0,
            language);
    Stream<String> split =
        Stream.concat(
            DoubleStream.of(change.followUp(), change.late(), change.corrections())
                .mapToObj(part -> change.kind() == Headline.Kind.COUNT ? signed(part, plain) : ""),
            Stream.of(
                change.kind() == Headline.Kind.P
                    ? signed(change.method(), language::number)
                    : difference(change.kind(), change.method(), language)));
    return Stream.concat(
            Stream.of(Document.Cell.words(change.label())),
            Stream.concat(
                    Stream.of(plain.apply(change.previous()), plain.apply(change.value()), moved),
                    split)
                .map(Document.Cell::figure))
        .toList();
  }

  private static String difference(Headline.Kind kind, double difference, Language language) {
    if (kind == Headline.Kind.P) {
      return "";
    }
    return isPoints(kind, difference)
        ? signed(100 * difference, value -> language.fixed(value, 2)) + " pp"
        : signed(difference, language::number);
  }

  /** Whether a difference shows as percentage points. */
  private static boolean isPoints(Headline.Kind kind, double difference) {
    return kind == Headline.Kind.SHARE && Math.abs(difference) >= 0.00005;
  }

  static String signed(double value, DoubleFunction<String> plain) {
    return (value > 0 ? "+" : "") + plain.apply(value);
  }
}
