package org.riskset.cohort.ward;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.protocol.VisitForm;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;

/**
 * Finds a patient's queries. Those that checks raise are not stored, so correcting the value, or
 * amending the guidance, removes them.
 */
public final class QueryFinder {
  private record Test(Variable variable, DoublePredicate holds) {}

  private final Protocol protocol;
  private final Map<String, List<Test>> conditions = new HashMap<>();

  public QueryFinder(Definition definition) {
    protocol = definition.protocol();
    protocol
        .guidance()
        .forEach(
            (name, guidance) ->
                conditions.put(
                    name, guidance.showIf().stream().map(text -> test(definition, text)).toList()));
  }

  private static Test test(Definition definition, String text) {
    Condition condition = Condition.parse(text);
    Variable variable = Variable.covariate(definition, condition.variable());
    return new Test(variable, condition.test(variable));
  }

  /** Whether a field applies just after a time. It does unless a known value rules it out. */
  public boolean applies(String field, Timeline timeline, long at) {
    for (Test test : conditions.getOrDefault(field, List.of())) {
      double value = test.variable().value(timeline, timeline.segmentAfter(at));
      if (!Double.isNaN(value) && !test.holds().test(value)) {
        return false;
      }
    }
    return true;
  }

  /** Lists the queries, closed ones included, in log order. */
  public List<Query> of(History history, Timeline timeline) {
    return of(history, timeline, DoneVisit.of(protocol.visits(), history, timeline));
  }

  List<Query> of(History history, Timeline timeline, Map<DoneVisit, List<Recorded>> done) {
    Map<String, Query> queries = new LinkedHashMap<>();
    Consumer<Query> add = query -> queries.putIfAbsent(query.id(), query);
    for (Recorded recorded : protocol.guidance().isEmpty() ? List.<Recorded>of() : history.live()) {
      checkValues(recorded, timeline, add);
    }
    done.forEach(
        (visit, events) ->
            checkRequired(protocol.visits().get(visit.visit()), events, timeline, add));
    for (LoggedAction logged : history.actions()) {
      if (logged.action() instanceof StaffAction.Note note) {
        if (note.kind() == StaffAction.Note.Kind.QUERY) {
          add.accept(
              new Query(
                  logged.position(),
                  Query.Cause.ASKED,
                  note.field(),
                  note.about(),
                  logged.stamp(),
                  List.of(logged)));
        } else {
          queries.computeIfPresent(
              note.about() + (note.field() == null ? "" : "-" + note.field()),
              (id, query) -> with(query, logged));
        }
      }
    }
    return queries.values().stream().sorted(Comparator.comparingLong(Query::position)).toList();
  }

  private static Query with(Query query, LoggedAction note) {
    return new Query(
        query.position(),
        query.cause(),
        query.field(),
        query.about(),
        query.raised(),
        Stream.concat(query.notes().stream(), Stream.of(note)).toList());
  }

  private static Query raised(Query.Cause cause, String field, Recorded event) {
    return new Query(event.position(), cause, field, event.position(), event.stamp(), List.of());
  }

  private void checkValues(Recorded recorded, Timeline timeline, Consumer<Query> add) {
    Fact fact = requireNonNull(recorded.event().fact());
    fact.covariates()
        .forEach(
            (field, value) -> {
              if (!(value instanceof Value.Unknown) && !applies(field, timeline, fact.at())) {
                add.accept(raised(Query.Cause.NOT_APPLICABLE, field, recorded));
              } else if (value instanceof Value.Amount amount
                  && protocol.guidanceOf(field).isUnusual(amount.value())) {
                add.accept(raised(Query.Cause.UNUSUAL, field, recorded));
              }
            });
  }

  /**
   * A field that was recorded as unknown has been answered. Nothing is required of a visit that
   * only an outcome did, since the patient may not have been seen.
   */
  private void checkRequired(
      Visit visit, List<Recorded> events, Timeline timeline, Consumer<Query> add) {
    Recorded seen =
        events.stream()
            .filter(recorded -> recorded.event().type() != Event.Type.OUTCOME)
            .findFirst()
            .orElse(null);
    if (seen == null) {
      return;
    }
    for (String field : protocol.form(visit.form()).map(VisitForm::required).orElse(List.of())) {
      if (events.stream()
              .noneMatch(
                  recorded ->
                      requireNonNull(recorded.event().fact()).covariates().containsKey(field))
          && applies(field, timeline, requireNonNull(seen.event().fact()).at())) {
        add.accept(raised(Query.Cause.REQUIRED, field, seen));
      }
    }
  }
}
