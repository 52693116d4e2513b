package org.riskset.report.edition;

import jakarta.inject.Singleton;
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
import org.riskset.analysis.Analyses;
import org.riskset.cohort.Refusal;
import org.riskset.live.Snapshot;
import org.riskset.log.Head;
import org.riskset.log.LogReader;
import org.riskset.log.Traces;

/**
 * Works an edition out from the log. It uses no maintained tally and no earlier estimate, so that
 * doing it again gives the same digits.
 */
@Singleton
final class Press {
  private final Analyses analyses;
  private final LogReader reader;
  private final String version;

  Press(
      Analyses analyses,
      LogReader reader,
      @ConfigProperty(name = "quarkus.application.version") String version) {
    this.analyses = analyses;
    this.reader = reader;
    this.version = version;
  }

  Edition make(Edition.Issue issue, Report report, Snapshot snapshot, @Nullable Edition previous) {
    Head head = snapshot.head();
    List<Edition.Part> parts = parts(report, snapshot);
    Edition edition =
        new Edition(
            issue,
            report,
            head,
            snapshot.latest(),
            reader.recordedAt(head, head.position()),
            version,
            Methods.of(head.definition(), parts, report.language()),
            parts,
            null);
    return previous == null
        ? edition
        : edition.with(
            parts,
            new Comparison(previous, edition, snapshot, reader, other -> answers(report, other))
                .since());
  }

  List<Edition.Part> parts(Report report, Snapshot snapshot) {
    return report.sections().stream().map(answers(report, snapshot)).toList();
  }

  /** Under pseudonyms, and once for the sections that ask the same. */
  private Function<Section, Edition.Part> answers(Report report, Snapshot whole) {
    Snapshot snapshot =
        whole.seenBy(
            new Caller(
                "", "", new Grant(Role.ANALYST, List.of(whole.head().id()), report.sites())));
    Map<Object, Edition.Part> known = new HashMap<>();
    return section -> {
      Edition.Part first =
          known.computeIfAbsent(section.question().key(), key -> answer(section, snapshot));
      return new Edition.Part(section, first.answer(), first.problem());
    };
  }

  /**
   * A passing shortage stops the whole edition, which can be tried again; anything else is the
   * section's own.
   */
  private Edition.Part answer(Section section, Snapshot snapshot) {
    try {
      return new Edition.Part(section, analyses.fromScratch(snapshot, section.question()), null);
    } catch (Refusal refusal) {
      if (refusal.kind() == Refusal.Kind.UNAVAILABLE) {
        throw refusal;
      }
      return Edition.Part.refused(section, refusal.detail());
    } catch (RuntimeException failure) {
      return Edition.Part.refused(section, Traces.incident(Logger.getLogger(Press.class), failure));
    }
  }
}
