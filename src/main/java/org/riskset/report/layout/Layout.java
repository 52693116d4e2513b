package org.riskset.report.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.chart.Charts;
import org.riskset.render.text.AnswerSummary;
import org.riskset.report.definition.AuthorText;
import org.riskset.report.definition.Section;
import org.riskset.report.document.Document;
import org.riskset.report.document.Figure;
import org.riskset.report.document.Paper;
import org.riskset.report.edition.Edition;
import org.riskset.result.Warning;

/** Chooses the content of an edition's document, and its order. */
public final class Layout {
  static final Message COMMENT = Message.of("Comment");

  private final Edition edition;
  private final Language language;
  private final Numbering numbering;
  private final boolean onScreen;

  private Layout(Edition edition, boolean onScreen) {
    this.onScreen = onScreen;
    this.edition = edition;
    this.language = edition.report().language();
    this.numbering = new Numbering(language);
  }

  /** Lays out an edition. {@code masked} says whether its small counts have been withheld. */
  public static Document forPaper(Edition edition, boolean masked) {
    return new Layout(edition, false).document(masked);
  }

  /** The same, with each chart also drawn for a phone. */
  public static Document forScreen(Edition edition, boolean masked) {
    return new Layout(edition, true).document(masked);
  }

  private Document document(boolean masked) {
    List<Document.Block> blocks = new ArrayList<>();
    for (int index = 0; index < edition.parts().size(); index++) {
      blocks.add(section(index));
    }
    Overview.Fitted overview = new Overview(edition, List.copyOf(blocks), masked).fit();
    if (!overview.hasComment() && !edition.comment().isEmpty()) {
      blocks.add(
          0,
          Document.Block.ofText(
              "comment", language.say(COMMENT), AuthorText.paragraphs(edition.comment())));
    }
    if (edition.since() != null) {
      blocks.add(ChangesSection.block(edition, edition.since(), numbering));
    }
    blocks.add(
        Document.Block.ofText(
            "methods", language.say(Message.of("Methods")), List.of(edition.methods())));
    blocks.add(imprint(masked));
    Message name =
        Message.of(
            "%s, edition %s", Paper.inFooter(edition.report().title()), edition.issue().edition());
    return new Document(
        language.code(),
        overview.page(),
        language.say(Message.of("Contents")),
        blocks,
        language.say(
            Message.of("%s · %s %s", name, Message.of("Log position"), edition.head().position())));
  }

  private Document.Block imprint(boolean masked) {
    return new Document.Block(
        "imprint",
        language.say(Message.of("About this edition")),
        List.of(),
        List.of(),
        List.of(),
        null,
        List.of(),
        Stream.concat(
                Imprint.of(edition, masked).stream(), Imprint.questions(edition.report()).stream())
            .toList());
  }

  private Document.Block section(int index) {
    Edition.Part part = edition.parts().get(index);
    Section section = part.section();
    Answer answer = part.answer();
    Presentation in = answer == null ? null : new Presentation(answer, language);
    String svg =
        answer != null && section.shows(Section.CHART)
            ? Charts.drawIfAny(answer, language).orElse("")
            : "";
    boolean tooTall = !svg.isEmpty() && Figure.isTooTall(svg);
    return new Document.Block(
        "section" + (index + 1),
        (index + 1) + ". " + section.title(),
        AuthorText.paragraphs(section.text()),
        answer != null && (section.shows(Section.READING) || !answer.totals().shown())
            ? AnswerSummary.reading(answer, language)
            : List.of(),
        Stream.concat(
                warnings(index),
                Stream.of(Message.of("The chart is too tall for a page, and is left out."))
                    .filter(said -> tooTall))
            .map(language::say)
            .toList(),
        in == null || svg.isEmpty() || tooTall ? null : figure(section, in, svg),
        in == null ? List.of() : new Sheets(section, in, numbering).all(),
        List.of());
  }

  private Stream<Message> warnings(int index) {
    Edition.Part part = edition.parts().get(index);
    if (part.answer() == null) {
      return Stream.ofNullable(part.problem())
          .map(problem -> Message.of("This section has no result. %s", problem));
    }
    // Sections with the same analysis have the same warnings, so only the first prints them.
    boolean first =
        edition.parts().stream()
            .limit(index)
            .noneMatch(earlier -> earlier.section().analysis().equals(part.section().analysis()));
    return part.answer().warnings().stream().filter(warning -> first).map(Warning::message);
  }

  private Figure figure(Section section, Presentation in, String svg) {
    return Figure.of(
        numbering.figure(new Subject(in).figure(section.title())),
        svg,
        onScreen ? Charts.draw(in.answer(), language, Charts.LEAST_WIDTH) : "",
        AnswerSummary.caption(in.answer(), language));
  }
}
