package org.riskset.web.patient;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.DoneVisit;
import org.riskset.cohort.ward.Identities;
import org.riskset.cohort.ward.Query;
import org.riskset.cohort.ward.QueryFinder;
import org.riskset.cohort.ward.Schedule;
import org.riskset.log.store.Patient;
import org.riskset.render.chart.TimelineChart;
import org.riskset.web.entry.ValueInputs;
import org.riskset.web.shared.Field;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;

/** The parts of a patient's page, other than its form and its list of events. */
public final class PatientView {
  /** An identifier, or another fact about the person. */
  public record Detail(String label, String value) {}

  /** A visit of the schedule. {@code state} is its state's word in the API. */
  public record PlannedVisit(String name, String title, String due, String state, boolean undone) {}

  /** A query with its answers and its closure. */
  public record QueryLine(
      String id,
      String question,
      String about,
      String state,
      boolean closed,
      NoteLine raised,
      List<NoteLine> replies) {}

  private final Labels labels;
  private final History history;
  private final PatientSummary who;
  private final @Nullable Timeline timeline;
  private final List<Schedule.Item> schedule;

  PatientView(Patient patient, Labels labels) {
    this.labels = labels;
    this.history = patient.history();
    this.who = PatientSummary.of(patient, labels);
    this.timeline = history.timeline(labels.definition());
    List<Visit> visits = labels.definition().protocol().visits();
    this.schedule =
        timeline == null || visits.isEmpty()
            ? List.of()
            : Schedule.of(
                visits,
                timeline,
                List.copyOf(DoneVisit.of(visits, history, timeline).keySet()),
                labels.definition().today(Instant.now()));
  }

  Labels labels() {
    return labels;
  }

  History history() {
    return history;
  }

  public PatientSummary who() {
    return who;
  }

  public boolean isEnrolled() {
    return timeline != null;
  }

  public boolean isFollowed() {
    return timeline != null && timeline.isOpen();
  }

  /** Every identifier that the cohort declares, with or without a value. */
  public List<Detail> identifiers() {
    Map<String, String> values = Identities.identifiers(history);
    return labels.definition().protocol().identifiers().stream()
        .map(
            identifier ->
                new Detail(identifier.title(), values.getOrDefault(identifier.name(), "")))
        .toList();
  }

  public String formerIds() {
    return String.join(", ", Identities.formerIds(history));
  }

  /** The ids of the records that were merged into this one. */
  public List<String> absorbed() {
    return Identities.absorbed(history).stream().map(StaffAction.Merger::otherId).toList();
  }

  /** The name of the visit to record now, or an empty string. */
  String pressingVisit() {
    return Schedule.pressing(schedule).map(item -> item.visit().name()).orElse("");
  }

  public @Nullable PlannedVisit nextVisit() {
    return Schedule.pressing(schedule)
        .or(
            () ->
                schedule.stream()
                    .filter(item -> item.state() == Schedule.State.UPCOMING)
                    .findFirst())
        .map(this::planned)
        .orElse(null);
  }

  public List<PlannedVisit> schedule() {
    return schedule.stream().map(this::planned).toList();
  }

  private PlannedVisit planned(Schedule.Item item) {
    return new PlannedVisit(
        item.visit().name(),
        item.visit().title(),
        labels.language().date(item.due()),
        Words.of(item.state()),
        item.state() != Schedule.State.DONE && item.state() != Schedule.State.MISSED);
  }

  public ValueGrid grid() {
    return ValueGrid.of(history, labels);
  }

  public String timeline() {
    List<Fact> facts =
        history.live().stream().map(live -> requireNonNull(live.event().fact())).toList();
    return timeline == null
        ? ""
        : TimelineChart.draw(labels.definition(), timeline, facts, labels.language());
  }

  public List<NoteLine> calls() {
    return Identities.attempts(history).stream().map(call -> NoteLine.of(call, labels)).toList();
  }

  /** The changes to identifiers and ids, and the mergers. */
  public List<NoteLine> changes() {
    return history.actions().stream()
        .filter(
            logged ->
                !(logged.action() instanceof StaffAction.Note note)
                    || note.kind() == StaffAction.Note.Kind.WITHDRAWAL)
        .map(logged -> NoteLine.of(logged, labels))
        .toList();
  }

  /** The queries, with the closed ones last. */
  public List<QueryLine> queries() {
    return timeline == null
        ? List.of()
        : new QueryFinder(labels.definition())
            .of(history, timeline).stream()
                .map(this::line)
                .sorted(Comparator.comparing(QueryLine::closed))
                .toList();
  }

  private QueryLine line(Query query) {
    return new QueryLine(
        query.id(),
        labels.question(query),
        history.events().stream()
            .filter(recorded -> Objects.equals(query.about(), recorded.position()))
            .flatMap(recorded -> Stream.ofNullable(recorded.event().fact()))
            .map(fact -> labels.time(fact.at()))
            .findFirst()
            .orElse(""),
        Words.of(query.state()),
        query.state() == Query.State.CLOSED,
        new NoteLine(query.position(), "", query.raised().by(), query.raised().at()),
        query.notes().stream()
            .skip(query.cause() == Query.Cause.ASKED ? 1 : 0)
            .map(note -> NoteLine.of(note, labels))
            .toList());
  }

  /** The fields that a query may ask about. */
  public List<Field.Choice> fields() {
    return ValueInputs.everyField(labels.definition()).stream()
        .map(name -> new Field.Choice(name, labels.field(name)))
        .toList();
  }

  /** Every event, for the comparison of two records. */
  public List<HistoryLine> liveEvents() {
    return HistoryLine.of(history, labels, Long.MAX_VALUE).stream()
        .filter(line -> line.struck().isEmpty())
        .toList();
  }
}
