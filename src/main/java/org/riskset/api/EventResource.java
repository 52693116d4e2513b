package org.riskset.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.cohort.time.Clock;
import org.riskset.intake.mapping.EventColumns;
import org.riskset.json.EventJson;
import org.riskset.json.Json;
import org.riskset.json.LogEntry;
import org.riskset.log.append.Append;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.render.text.Output;

/** Routes that append to a cohort's log and read it. */
@Path("/api/v1/cohorts/{cohort}")
public class EventResource {
  static final Parameter<Long> AFTER =
      Parameter.whole(
              "after",
              0,
              999_999_999_999_999L,
              Message.of("Give the events that follow this position."))
          .orElse("0");
  static final Parameter<Long> LIMIT =
      Parameter.whole(
              "limit",
              1,
              10_000,
              Message.of("The most events to give. A file has no limit unless this is given."))
          .orElse("1000");
  static final Parameter<String> PATIENT =
      Parameter.text("patient", Message.of("Only this patient."));
  static final List<Parameter<?>> PARAMETERS =
      List.of(AFTER, LIMIT, PATIENT, Output.FORMAT, Output.LOCALE);

  /** Goes to Quarkus's mapper directly, because building a tree from it would copy every event. */
  record EventList(long position, List<ObjectNode> events) {}

  private final EventLog log;
  private final AuditedLogReader audited;
  private final CurrentCaller current;

  EventResource(EventLog log, AuditedLogReader audited, CurrentCaller current) {
    this.log = log;
    this.audited = audited;
    this.current = current;
  }

  @POST
  @Path("events")
  @RequiresPermission(Permission.RECORD)
  public Response append(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Clock clock = log.clock(cohort);
    JsonNode json = Requests.json(body);
    Append append =
        new Append(
            EventJson.readAll(json, clock),
            clock,
            current.caller().name(),
            current.caller().sites(),
            Requests.retry(request, current.caller(), () -> Json.canonical(json)));
    List<LogEntry> stored = log.append(cohort, append);
    return Response.status(Response.Status.CREATED)
        .type(MediaType.APPLICATION_JSON)
        .entity(listing(stored.get(stored.size() - 1).position(), stored, clock))
        .build();
  }

  @GET
  @Path("events")
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response list(String cohort, HttpServerRequest request) {
    Arguments arguments = new Arguments(PARAMETERS, Requests.query(request));
    Head head = log.head(cohort);
    Output output = Output.of(arguments, request);
    long limit = output.isJson() || arguments.has(LIMIT) ? arguments.get(LIMIT) : head.position();
    Stream<LogEntry> items = items(head, arguments, limit);
    if (output.isJson()) {
      return Response.ok(
              listing(head.position(), items.toList(), head.definition().clock()),
              MediaType.APPLICATION_JSON)
          .build();
    }
    EventColumns columns = new EventColumns(head.definition());
    LongSupplier count =
        () -> arguments.has(PATIENT) ? 0 : Math.min(limit, head.position() - arguments.get(AFTER));
    return output
        .file(
            head,
            "events",
            columns.names(),
            count,
            out -> items.forEachOrdered(item -> out.row(columns.cells(item))))
        .build();
  }

  private Stream<LogEntry> items(Head head, Arguments arguments, long limit) {
    long after = arguments.get(AFTER);
    if (!arguments.has(PATIENT)) {
      return audited.log(current.caller(), head, after, limit);
    }
    return audited.find(current.caller(), head, arguments.get(PATIENT)).stream()
        .flatMap(patient -> patient.logEntries().stream())
        .filter(item -> item.position() > after)
        .limit(limit);
  }

  private static EventList listing(long position, List<LogEntry> items, Clock clock) {
    return new EventList(
        position, items.stream().map(item -> EventJson.write(item, clock)).toList());
  }
}
