package org.riskset.report.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.language.Language;
import org.riskset.report.definition.Report;
import org.riskset.report.document.Document;
import org.riskset.report.edition.Edition;

/** The details that are needed to reproduce an edition. */
public final class Imprint {
  private final Edition edition;
  private final Language language;
  private final List<Document.Line> lines = new ArrayList<>();

  private Imprint(Edition edition) {
    this.edition = edition;
    this.language = edition.report().language();
  }

  /** {@code masked} says whether the edition's small counts have been withheld. */
  public static List<Document.Line> of(Edition edition, boolean masked) {
    Imprint imprint = new Imprint(edition);
    imprint.issue();
    imprint.log();
    if (masked) {
      imprint.add(Message.of("Confidentiality"), Message.of("Small counts are withheld."));
    }
    return imprint.lines;
  }

  /** Each section's analysis, as it was asked for. */
  static List<Document.Line> questions(Report report) {
    return IntStream.range(0, report.sections().size())
        .filter(index -> report.sections().get(index).hasAnalysis())
        .mapToObj(
            index ->
                new Document.Line(
                    report.language().say(Message.of("Section %s", index + 1)),
                    URLDecoder.decode(report.sections().get(index).analysis(), UTF_8)
                        .replaceAll("\\p{Cc}", " ")))
        .toList();
  }

  static String cohort(Definition definition) {
    return definition.name()
        + (definition.description() == null ? "" : ". " + definition.description());
  }

  private void add(Message label, Object value) {
    lines.add(new Document.Line(language.say(label), language.say(Message.of("%s", value))));
  }

  private void issue() {
    Edition.Issue issue = edition.issue();
    ZoneId zone = edition.head().definition().timeZone();
    if (!edition.institution().name().isEmpty()) {
      add(Message.of("Institution"), edition.institution().name());
    }
    add(Message.of("Cohort"), cohort(edition.head().definition()));
    add(
        Message.of("Edition"),
        Message.of(
            "%s, issued %s (%s)",
            issue.edition(), language.instant(issue.issuedAt(), zone), zone.getId()));
    if (issue.due() != null) {
      add(
          Message.of("Due"),
          language.instant(LocalDateTime.parse(issue.due()).atZone(zone).toInstant(), zone));
    }
    edition.until().ifPresent(day -> add(Message.of("Latest event"), day));
    edition.feedWarnings().forEach(warning -> add(Message.of("Feed"), warning));
    if (!edition.report().sites().areAll()) {
      add(Message.of("Sites"), String.join(", ", edition.report().sites().names()));
    }
  }

  private void log() {
    ZoneId zone = edition.head().definition().timeZone();
    add(
        Message.of("Log position"),
        Message.of(
            "%s, recorded %s",
            edition.issue().position(), language.instant(edition.recordedAt(), zone)));
    add(Message.of("Log hash"), edition.head().hash().toString());
    add(Message.of("Version"), "Riskset " + edition.version());
  }
}
