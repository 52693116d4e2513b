package org.riskset.api.staff;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.engine.Analyses;
import org.riskset.json.EventJson;
import org.riskset.json.Fields;
import org.riskset.json.LogEntry;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.result.Results;
import org.riskset.ward.PatientSearch;
import org.riskset.ward.RecordChanges;

/** Routes that find patients, read a history, and mend a record. */
@Path("/api/v1/cohorts/{cohort}/patients")
public class PatientResource {
  static final Parameter<String> SEARCH =
      Parameter.text(
          "search",
          Message.of(
              "Words of an id or an identifier. Case, accents, punctuation, order and one wrong letter do not matter."));
  static final Parameter<Long> LIMIT =
      Parameter.whole("limit", 1, 200, Message.of("The most patients to give.")).orElse("20");
  public static final List<Parameter<?>> SEARCH_PARAMETERS = List.of(SEARCH, LIMIT);
  public static final List<Parameter<?>> HISTORY_PARAMETERS = List.of(CommonParameters.AS_OF);

  record Match(String patient, Map<String, String> identifiers) {}

  record Matches(List<Match> patients, int total) {}

  /** {@code actions} are the notes, changes of identifiers, renamings and mergers. */
  record PatientHistory(
      long position,
      List<ObjectNode> events,
      String patient,
      Map<String, String> identifiers,
      List<String> formerIds,
      List<ObjectNode> actions) {}

  private final EventLog log;
  private final Analyses analyses;
  private final AuditedLogReader audited;
  private final PatientSearch search;
  private final RecordChanges changes;
  private final CurrentCaller current;

  PatientResource(
      EventLog log,
      Analyses analyses,
      AuditedLogReader audited,
      PatientSearch search,
      RecordChanges changes,
      CurrentCaller current) {
    this.log = log;
    this.analyses = analyses;
    this.audited = audited;
    this.search = search;
    this.changes = changes;
    this.current = current;
  }

  @GET
  @RequiresPermission(Permission.READ_PATIENTS)
  public JsonNode search(String cohort, HttpServerRequest request) {
    Arguments arguments = new Arguments(SEARCH_PARAMETERS, Requests.query(request));
    PatientSearch.Found found =
        search.search(
            current.caller(),
            log.head(cohort),
            arguments.get(SEARCH),
            arguments.get(LIMIT).intValue());
    return Results.tree(
        new Matches(
            found.patients().stream()
                .map(patient -> new Match(patient.id(), patient.identifiers()))
                .toList(),
            found.total()));
  }

  @GET
  @Path("{patient: .+}")
  @RequiresPermission(Permission.READ_PATIENTS)
  public JsonNode history(String cohort, String patient, HttpServerRequest request) {
    Head head = analyses.head(cohort, new Arguments(HISTORY_PARAMETERS, Requests.query(request)));
    Patient found = audited.patient(current.caller(), head, patient);
    History history = found.history();
    Clock clock = head.definition().clock();
    Map<Long, Recorded> retractions = history.retractions();
    List<ObjectNode> events = new ArrayList<>();
    List<ObjectNode> actions = new ArrayList<>();
    for (LogEntry entry : found.logEntries()) {
      Recorded retraction = retractions.get(entry.position());
      if (entry instanceof LogEntry.OfStaff) {
        actions.add(EventJson.write(entry, clock));
      } else {
        events.add(
            EventJson.write(entry, clock)
                .put(
                    "retractedBy",
                    retraction == null ? null : Long.valueOf(retraction.position())));
      }
    }
    return Results.tree(
        new PatientHistory(
            head.position(),
            events,
            found.name(),
            Identities.identifiers(history),
            Identities.formerIds(history),
            actions));
  }

  /** The body has the identifiers either under {@code identifiers}, or beside {@code reason}. */
  @PUT
  @Path("{patient: .+}/identifiers")
  @RequiresPermission(Permission.RECORD)
  public JsonNode identify(
      String cohort, String patient, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    JsonNode json = Requests.json(body);
    Fields fields = Fields.of(json, "A change of identifiers");
    Map<String, String> values = new LinkedHashMap<>();
    if (fields.has(EventJson.IDENTIFIERS)) {
      values.putAll(
          fields.only(EventJson.IDENTIFIERS, "reason").textsByName(EventJson.IDENTIFIERS));
    } else {
      fields.names().stream()
          .filter(name -> !name.equals("reason"))
          .forEach(name -> values.put(name, requireNonNullElse(fields.textOrNull(name), "")));
    }
    changes.make(
        current.caller(),
        cohort,
        null,
        actions -> actions.identify(patient, values, fields.textOrNull("reason")));
    Patient now = audited.patient(current.caller(), log.head(cohort), patient);
    return Results.tree(new Match(now.name(), Identities.identifiers(now.history())));
  }

  @POST
  @Path("{patient: .+}/renaming")
  @RequiresPermission(Permission.RECORD)
  public JsonNode rename(
      String cohort, String patient, HttpServerRequest request, InputStream body) {
    StaffRequest sent = StaffRequest.read(request, body, current.caller(), "to", "reason");
    return sent.make(
        changes,
        log,
        cohort,
        actions -> actions.rename(patient, sent.text("to"), sent.text("reason")));
  }

  @POST
  @Path("{patient: .+}/merger")
  @RequiresPermission(Permission.RECORD)
  public JsonNode merge(
      String cohort, String patient, HttpServerRequest request, InputStream body) {
    StaffRequest sent = StaffRequest.read(request, body, current.caller(), "into", "reason");
    return sent.make(
        changes,
        log,
        cohort,
        actions -> actions.merge(patient, sent.text("into"), sent.text("reason")));
  }

  @POST
  @Path("{patient: .+}/separation")
  @RequiresPermission(Permission.RECORD)
  public JsonNode separate(
      String cohort, String patient, HttpServerRequest request, InputStream body) {
    StaffRequest sent = StaffRequest.read(request, body, current.caller(), "reason");
    return sent.make(
        changes, log, cohort, actions -> actions.separate(patient, sent.text("reason")));
  }

  /** An analyst may raise a query, and gets back neither the patient's id nor any text. */
  @POST
  @Path("{patient: .+}/notes")
  @RequiresPermission(Permission.READ_ROWS)
  public Response note(String cohort, String patient, HttpServerRequest request, InputStream body) {
    record Noted(long position, String patient, String kind) {}
    StaffRequest sent =
        StaffRequest.read(request, body, current.caller(), "kind", "text", "field", "about");
    Fields fields = sent.fields();
    String kind = fields.oneOf("kind", List.of("attempt", "query"));
    LogEntry entry;
    if (kind.equals("attempt")) {
      fields.only("kind", "text");
      entry = sent.append(changes, cohort, actions -> actions.attempt(patient, sent.text("text")));
    } else {
      StaffAction.Note query =
          new StaffAction.Note(
              StaffAction.Note.Kind.QUERY,
              sent.text("text"),
              fields.optional("about", fields::whole).orElse(null),
              fields.textOrNull("field"));
      entry = changes.ask(current.caller(), cohort, sent.retry(), patient, query);
    }
    return Response.status(Response.Status.CREATED)
        .type(MediaType.APPLICATION_JSON)
        .entity(Results.tree(new Noted(entry.position(), patient, kind)))
        .build();
  }
}
