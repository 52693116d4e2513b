package org.riskset.report.edition;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.language.Language;
import org.riskset.render.text.AnswerSummary;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.Section;
import org.riskset.result.Headline;

/**
 * An {@link Edition} as the API gives it. {@link EditionJson} has the stored form.
 *
 * @param until the last day that the edition covers
 * @param issuedOn the day that its sections treat as today
 */
public record EditionResponse(
    String cohort,
    String report,
    String title,
    String language,
    @Nullable String institution,
    @Nullable String comment,
    @JsonUnwrapped Edition.Issue issue,
    String hash,
    @Nullable LocalDate until,
    @Nullable LocalDate issuedOn,
    String version,
    String methods,
    List<String> feedWarnings,
    List<Part> sections,
    @Nullable Since since) {

  /** A section with its result, or with the reason why it has none. */
  public record Part(
      @JsonUnwrapped Section section, @Nullable String problem, @Nullable JsonNode result) {
    static Part of(Edition.Part part, Language language) {
      return new Part(
          part.section(),
          Objects.toString(part.problem(), null),
          part.answer() == null ? null : AnswerSummary.withReading(part.answer(), language));
    }
  }

  /** The changes since the previous edition. */
  public record Since(int edition, long position, @Nullable String until, List<Change> changes) {
    static Since of(HeadlineChanges since) {
      return new Since(
          since.edition(),
          since.position(),
          since.until(),
          since.changes().stream().map(Change::of).toList());
    }
  }

  /** A {@link HeadlineChanges.Change} with its section's number, counted from 1. */
  public record Change(
      String label,
      Headline.Kind kind,
      double previous,
      double value,
      double followUp,
      double late,
      double corrections,
      double method,
      int section) {
    static Change of(HeadlineChanges.Change change) {
      return new Change(
          change.label(),
          change.kind(),
          change.previous(),
          change.value(),
          change.followUp(),
          change.late(),
          change.corrections(),
          change.method(),
          change.is().section() + 1);
    }
  }

  public static EditionResponse of(Edition edition) {
    Report report = edition.report();
    return new EditionResponse(
        edition.head().id(),
        report.id(),
        report.title(),
        report.language().code(),
        edition.institution().name().isEmpty() ? null : edition.institution().name(),
        edition.comment().isEmpty() ? null : edition.comment(),
        edition.issue(),
        edition.head().hash().toString(),
        edition.until().orElse(null),
        edition.today(),
        edition.version(),
        edition.methods(),
        edition.feedWarnings().stream().map(report.language()::say).toList(),
        edition.parts().stream().map(part -> Part.of(part, report.language())).toList(),
        edition.since() == null ? null : Since.of(edition.since()));
  }
}
