package org.riskset.report.issue;

import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Grant;
import org.riskset.access.Role;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.engine.Analyses;
import org.riskset.feed.watch.FeedWarning;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.report.changes.EditionComparison;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.Section;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.MethodsText;
import org.riskset.report.institution.Institutions;

/**
 * Computes an edition from the log. It uses no maintained tally and no earlier estimate, so that a
 * recomputation gives the same digits.
 */
@Singleton
final class EditionBuilder {
  private final Analyses analyses;
  private final LogReader reader;
  private final LiveCohorts live;
  private final Institutions institutions;
  private final FeedWatch feeds;
  private final String version;

  EditionBuilder(
      Analyses analyses,
      LogReader reader,
      LiveCohorts live,
      Institutions institutions,
      FeedWatch feeds,
      @ConfigProperty(name = "quarkus.application.version") String version) {
    this.analyses = analyses;
    this.reader = reader;
    this.live = live;
    this.institutions = institutions;
    this.feeds = feeds;
    this.version = version;
  }

  Edition make(
      Edition.Issue issue,
      Report report,
      String comment,
      Snapshot snapshot,
      @Nullable Edition previous) {
    Head head = snapshot.head();
    List<Edition.Part> parts = parts(report, snapshot, issue.day(head.definition()));
    Edition edition =
        new Edition(
            issue,
            report,
            institutions.current(),
            comment,
            head,
            snapshot.latest(),
            reader.recordedAt(head, head.position()),
            version,
            Edition.REVISION,
            MethodsText.of(head.definition(), parts, report.language(), version),
            feeds.warnings(head).stream().map(FeedWarning::message).toList(),
            parts,
            null);
    if (previous == null) {
      return edition;
    }
    LocalDate then = previous.issue().day(previous.head().definition());
    Function<Section, Edition.Part> restated =
        previous.revision() == Edition.REVISION
            ? null
            : answers(
                previous.report(),
                live.replay(reader.asOf(head, previous.head().position())),
                then);
    return edition.with(
        parts,
        new EditionComparison(
                previous,
                edition,
                snapshot,
                reader,
                other -> answers(report, other, then),
                restated)
            .since());
  }

  List<Edition.Part> parts(Report report, Snapshot snapshot, @Nullable LocalDate today) {
    return report.sections().stream().map(answers(report, snapshot, today)).toList();
  }

  /**
   * Returns a function that answers sections, with pseudonyms for patients. Sections with the same
   * question share one computation.
   */
  private Function<Section, Edition.Part> answers(
      Report report, Snapshot whole, @Nullable LocalDate today) {
    Snapshot snapshot =
        whole.seenBy(
            new Caller(
                "", "", new Grant(Role.ANALYST, List.of(whole.head().id()), report.sites())));
    Map<Object, Edition.Part> known = new HashMap<>();
    return section -> {
      if (!section.hasAnalysis()) {
        return Edition.Part.ofText(section);
      }
      Edition.Part first =
          known.computeIfAbsent(section.question().key(), key -> answer(section, snapshot, today));
      return new Edition.Part(section, first.answer(), first.problem());
    };
  }

  /**
   * Answers a section. A temporary shortage of resources stops the whole edition, which can be
   * retried. Any other failure becomes the section's problem.
   */
  private Edition.Part answer(Section section, Snapshot snapshot, @Nullable LocalDate today) {
    try {
      return new Edition.Part(
          section, analyses.fromScratch(snapshot, section.question(today)), null);
    } catch (Refusal refusal) {
      if (refusal.kind() == Refusal.Kind.UNAVAILABLE) {
        throw refusal;
      }
      return Edition.Part.refused(section, refusal.detail());
    } catch (RuntimeException failure) {
      return Edition.Part.refused(
          section, FailureLog.incident(Logger.getLogger(EditionBuilder.class), failure));
    }
  }
}
