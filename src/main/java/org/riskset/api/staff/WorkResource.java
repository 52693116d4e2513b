package org.riskset.api.staff;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.io.InputStream;
import java.time.Instant;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.ward.Query;
import org.riskset.cohort.ward.Schedule;
import org.riskset.engine.Analyses;
import org.riskset.json.EventJson;
import org.riskset.json.LogEntry;
import org.riskset.log.append.EventLog;
import org.riskset.result.Results;
import org.riskset.ward.Listings;
import org.riskset.ward.RecordChanges;

/** Routes for the visits that are due, and for queries and notes. */
@Path("/api/v1/cohorts/{cohort}")
public class WorkResource {
  static final Parameter<LocalDate> ON =
      Parameter.of(
          "on",
          Parameter.Form.TEXT,
          text -> Ticks.toDate(Clock.DATE.parse(text)),
          Message.of("The day on which to judge the visits. By default, today."));
  static final Parameter<String> PATIENT =
      Parameter.text("patient", Message.of("Only this patient."));
  static final Parameter<String> SITE =
      Parameter.text("site", Message.of("Only the patients whom this site has now."));
  static final Parameter<Set<Schedule.State>> STATE =
      Parameter.of(
          "state",
          Parameter.Form.TEXT,
          WorkResource::states,
          Message.of("Only the visits in these states, such as due,overdue."));
  static final Parameter<Long> AFTER =
      Parameter.whole("after", 0, Integer.MAX_VALUE, Message.of("The next of the page before."))
          .orElse("0");
  static final Parameter<Long> LIMIT =
      Parameter.whole(
              "limit",
              1,
              10_000,
              Message.of("A page ends with the patient who brings it to this many items."))
          .orElse("1000");
  public static final List<Parameter<?>> QUERY_PARAMETERS =
      List.of(PATIENT, SITE, AFTER, LIMIT, CommonParameters.AS_OF);
  public static final List<Parameter<?>> SCHEDULE_PARAMETERS =
      Stream.concat(Stream.<Parameter<?>>of(ON, STATE), QUERY_PARAMETERS.stream()).toList();

  record PlannedVisit(
      String patient,
      String visit,
      LocalDate due,
      Schedule.State state,
      LocalDate opens,
      LocalDate closes) {}

  record Visits(long position, LocalDate on, List<PlannedVisit> visits, @Nullable Integer next) {}

  /** An analyst gets no {@code notes}, since they hold free text. */
  record ListedQuery(
      String query,
      String patient,
      Query.Cause cause,
      Query.State state,
      @Nullable String field,
      @Nullable Long about,
      Instant raisedAt,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<ObjectNode> notes) {}

  record Queries(long position, List<ListedQuery> queries, @Nullable Integer next) {}

  private final EventLog log;
  private final Analyses analyses;
  private final Listings listings;
  private final RecordChanges changes;
  private final CurrentCaller current;

  WorkResource(
      EventLog log,
      Analyses analyses,
      Listings listings,
      RecordChanges changes,
      CurrentCaller current) {
    this.log = log;
    this.analyses = analyses;
    this.listings = listings;
    this.changes = changes;
    this.current = current;
  }

  private static Set<Schedule.State> states(String text) {
    List<String> known = Words.all(Schedule.State.class);
    return Stream.of(text.split(",", -1))
        .map(
            word ->
                Words.find(Schedule.State.class, word.strip())
                    .orElseThrow(
                        () ->
                            Refusal.malformed(
                                "It cannot be %s. %s", quote(word), Words.remedy(word, known))))
        .collect(Collectors.toSet());
  }

  private Listings.Scope scope(String cohort, Arguments arguments) {
    return new Listings.Scope(
        analyses.head(cohort, arguments),
        arguments.has(CommonParameters.AS_OF),
        arguments.find(PATIENT).orElse(null),
        arguments.find(SITE).orElse(null),
        arguments.get(AFTER).intValue(),
        arguments.get(LIMIT).intValue());
  }

  @GET
  @Path("schedule")
  @RequiresPermission(Permission.READ_PATIENTS)
  public JsonNode schedule(String cohort, HttpServerRequest request) {
    Arguments arguments = new Arguments(SCHEDULE_PARAMETERS, Requests.query(request));
    Listings.Scope scope = scope(cohort, arguments);
    LocalDate today = scope.head().definition().today(Instant.now());
    LocalDate on = arguments.find(ON).orElse(today);
    if (on.isAfter(today.plusYears(10))) {
      throw Refusal.invalid("on cannot be more than 10 years ahead.");
    }
    Listings.Page<Listings.Of<Schedule.Item>> page =
        listings.schedule(
            current.caller(),
            scope,
            on,
            arguments.find(STATE).orElse(EnumSet.allOf(Schedule.State.class)));
    return Results.tree(
        new Visits(
            page.position(),
            on,
            page.items().stream().map(WorkResource::planned).toList(),
            page.next()));
  }

  private static PlannedVisit planned(Listings.Of<Schedule.Item> of) {
    Schedule.Item item = of.item();
    return new PlannedVisit(
        of.patient(), item.visit().name(), item.due(), item.state(), item.opens(), item.closes());
  }

  @GET
  @Path("queries")
  @RequiresPermission(Permission.READ_ROWS)
  public JsonNode queries(String cohort, HttpServerRequest request) {
    Listings.Scope scope = scope(cohort, new Arguments(QUERY_PARAMETERS, Requests.query(request)));
    Listings.Page<Listings.Of<Query>> page = listings.queries(current.caller(), scope);
    Clock clock = scope.head().definition().clock();
    return Results.tree(
        new Queries(
            page.position(),
            page.items().stream().map(of -> listed(of.patient(), of.item(), clock)).toList(),
            page.next()));
  }

  private ListedQuery listed(String patient, Query query, Clock clock) {
    List<ObjectNode> notes =
        current.caller().may(Permission.READ_PATIENTS)
            ? query.notes().stream()
                .map(note -> EventJson.write(new LogEntry.OfStaff(patient, note), clock))
                .toList()
            : null;
    return new ListedQuery(
        query.id(),
        patient,
        query.cause(),
        query.state(),
        query.field(),
        query.about(),
        query.raised().at(),
        notes);
  }

  @POST
  @Path("queries/{query}/answer")
  @RequiresPermission(Permission.RECORD)
  public JsonNode answer(String cohort, String query, HttpServerRequest request, InputStream body) {
    StaffRequest sent = StaffRequest.read(request, body, current.caller(), "text");
    return sent.make(
        changes,
        log,
        cohort,
        actions -> actions.reply(query, StaffAction.Note.Kind.ANSWER, sent.text("text")));
  }

  @POST
  @Path("queries/{query}/closure")
  @RequiresPermission(Permission.RECORD)
  public JsonNode close(String cohort, String query, HttpServerRequest request, InputStream body) {
    StaffRequest sent = StaffRequest.read(request, body, current.caller(), "text");
    return sent.make(
        changes,
        log,
        cohort,
        actions -> actions.reply(query, StaffAction.Note.Kind.CLOSURE, sent.text("text")));
  }

  @POST
  @Path("notes/{note}/withdrawal")
  @RequiresPermission(Permission.RECORD)
  public JsonNode withdraw(
      String cohort, String note, HttpServerRequest request, InputStream body) {
    StaffRequest sent = StaffRequest.read(request, body, current.caller(), "reason");
    return sent.make(changes, log, cohort, actions -> actions.withdraw(note, sent.text("reason")));
  }
}
