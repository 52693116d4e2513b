package org.riskset.report.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLDecoder;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.language.Language;
import org.riskset.render.chart.Charts;
import org.riskset.render.text.AnswerSummary;
import org.riskset.report.definition.Section;
import org.riskset.report.edition.Edition;

/** Chooses the content of an edition's document, and its order. */
public final class Layout {
  private final Edition edition;
  private final Language language;

  private Layout(Edition edition) {
    this.edition = edition;
    this.language = edition.report().language();
  }

  /** Lays out an edition. {@code masked} says whether its small counts have been withheld. */
  public static Document of(Edition edition, boolean masked) {
    Layout layout = new Layout(edition);
    Language language = layout.language;
    List<Document.Block> blocks =
        new ArrayList<>(
            IntStream.range(0, edition.parts().size()).mapToObj(layout::section).toList());
    if (edition.since() != null) {
      blocks.add(ChangesSection.block(edition, edition.since()));
    }
    blocks.add(
        new Document.Block(
            language.say(Message.of("Methods")), "", edition.methods(), List.of(), "", List.of()));
    Definition definition = edition.head().definition();
    String name =
        language.say(
            Message.of("%s, edition %s", edition.report().title(), edition.issue().edition()));
    return new Document(
        language.code(),
        edition.report().title(),
        definition.name()
            + (definition.description() == null ? "" : ". " + definition.description()),
        imprint(edition, masked),
        blocks,
        name + " · " + language.say(Message.of("Log position")) + " " + edition.head().position());
  }

  /** Returns the details needed to reproduce an edition. */
  static List<Document.Line> imprint(Edition edition, boolean masked) {
    Language language = edition.report().language();
    ZoneId zone = edition.head().definition().timeZone();
    List<Document.Line> lines = new ArrayList<>();
    BiConsumer<Message, String> add =
        (label, value) -> lines.add(new Document.Line(language.say(label), value));
    Edition.Issue issue = edition.issue();
    add.accept(
        Message.of("Edition"),
        language.say(
            Message.of(
                "%s, issued %s (%s)",
                issue.edition(), language.instant(issue.issuedAt(), zone), zone.getId())));
    Optional.ofNullable(issue.due())
        .ifPresent(
            due ->
                add.accept(
                    Message.of("Due"),
                    language.instant(LocalDateTime.parse(due).atZone(zone).toInstant(), zone)));
    edition.until().ifPresent(day -> add.accept(Message.of("Latest event"), language.date(day)));
    if (!edition.report().sites().areAll()) {
      add.accept(Message.of("Sites"), String.join(", ", edition.report().sites().names()));
    }
    add.accept(
        Message.of("Log position"),
        language.say(
            Message.of(
                "%s, recorded %s",
                issue.position(), language.instant(edition.recordedAt(), zone))));
    add.accept(Message.of("Log hash"), edition.head().hash().toString());
    add.accept(Message.of("Version"), "Riskset " + edition.version());
    if (masked) {
      add.accept(
          Message.of("Confidentiality"), language.say(Message.of("Small counts are withheld.")));
    }
    return lines;
  }

  private Document.Block section(int index) {
    Edition.Part part = edition.parts().get(index);
    Section section = part.section();
    String title = (index + 1) + ". " + section.title();
    Answer answer = part.answer();
    if (answer == null) {
      return new Document.Block(
          title,
          source(section),
          "",
          List.of(
              language.say(
                  Message.of("This section has no result. %s", requireNonNull(part.problem())))),
          "",
          List.of());
    }
    boolean withheld = !answer.totals().shown();
    // Sections with the same analysis have the same warnings, so only the last prints them.
    boolean last =
        edition.parts().stream()
            .skip(index + 1L)
            .noneMatch(later -> later.section().analysis().equals(section.analysis()));
    String chart =
        section.shows(Section.CHART) ? Charts.drawIfAny(answer, language).orElse("") : "";
    return new Document.Block(
        title,
        source(section),
        section.shows(Section.READING) || withheld ? AnswerSummary.of(answer, language) : "",
        answer.warnings().stream()
            .filter(warning -> last)
            .map(warning -> language.say(warning.message()))
            .toList(),
        chart,
        Sheets.of(section, answer, language));
  }

  /** Returns the section's query, event and unit, which its title may not mention. */
  private String source(Section section) {
    Answer answer = edition.parts().get(edition.report().sections().indexOf(section)).answer();
    String asked = URLDecoder.decode(section.analysis(), UTF_8).replaceAll("\\p{Cc}", " ");
    if (answer == null) {
      return asked;
    }
    Presentation in = new Presentation(answer, language);
    return asked
        + " · "
        + language.word("parameter event")
        + ": "
        + in.event()
        + " · "
        + language.word("parameter unit")
        + ": "
        + in.unit();
  }
}
