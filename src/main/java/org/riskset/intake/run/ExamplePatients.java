package org.riskset.intake.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.format.Line;
import org.riskset.intake.file.FileLayout;
import org.riskset.intake.read.MappedFile;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.ReadBack;

/**
 * Chooses three patients to show beside their rows: the first with an outcome, the first without,
 * and the most eventful.
 */
final class ExamplePatients {
  private static final int WANTED = 3;
  private static final int MOST_ROWS = 12;

  /** A longer history is hard to check by eye. */
  private static final int MOST_EVENTS = 200;

  private record Candidate(
      MappedFile.Rows rows, History history, Timeline timeline, int interest) {}

  private final FileLayout layout;
  private final List<Candidate> first = new ArrayList<>();
  private @Nullable Candidate withOutcome;
  private @Nullable Candidate withoutOutcome;
  private @Nullable Candidate fullest;

  ExamplePatients(FileLayout layout) {
    this.layout = layout;
  }

  void offer(MappedFile.Rows rows, History history, Timeline timeline) {
    if (history.events().size() > MOST_EVENTS) {
      return;
    }
    int last = timeline.segments() - 1;
    boolean outcome = (timeline.outcomes(last) | timeline.outcomesBefore(last)) != 0;
    int interest = rows.lines().size() > MOST_ROWS ? 0 : timeline.segments();
    Candidate candidate = new Candidate(rows, history, timeline, interest);
    if (first.size() < WANTED) {
      first.add(candidate);
    }
    if (outcome && withOutcome == null) {
      withOutcome = candidate;
    } else if (!outcome && withoutOutcome == null) {
      withoutOutcome = candidate;
    } else if (fullest == null || interest > fullest.interest()) {
      fullest = candidate;
    }
  }

  List<ReadBack.Example> chosen() {
    List<Integer> columns = layout.shown();
    return Stream.concat(Stream.of(withOutcome, withoutOutcome, fullest), first.stream())
        .filter(Objects::nonNull)
        .distinct()
        .limit(WANTED)
        .map(candidate -> example(candidate, columns))
        .toList();
  }

  private ReadBack.Example example(Candidate candidate, List<Integer> columns) {
    List<Line> lines = candidate.rows().lines();
    return new ReadBack.Example(
        candidate.rows().patient(),
        columns.stream().map(layout.columns()::get).toList(),
        lines.stream()
            .limit(MOST_ROWS)
            .map(
                line ->
                    new ReadBack.Row(
                        line.row(),
                        columns.stream().map(line::cell).map(Problem::shortened).toList()))
            .toList(),
        lines.size(),
        candidate.history().live().stream()
            .map(live -> requireNonNull(live.event().fact()))
            .toList(),
        candidate.timeline());
  }
}
