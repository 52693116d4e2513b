package org.riskset.api;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.cohort.timeline.Variable;
import org.riskset.engine.Analyses;
import org.riskset.engine.RowListing;
import org.riskset.json.EventJson;
import org.riskset.json.Json;
import org.riskset.render.text.Output;

/** The route that streams a cohort's (start, stop] rows. */
@Path("/api/v1/cohorts/{cohort}")
public class RowResource {
  static final List<Parameter<?>> PARAMETERS =
      Stream.concat(
              Stream.of(EventResource.PATIENT, Output.FORMAT, Output.LOCALE),
              CommonParameters.ALL.stream())
          .toList();

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Analyses analyses;
  private final CurrentCaller current;

  RowResource(CurrentCaller current, Analyses analyses) {
    this.current = current;
    this.analyses = analyses;
  }

  @GET
  @Path("rows")
  @RequiresPermission(Permission.READ_ROWS)
  public Response rows(String cohort, HttpServerRequest request) {
    Arguments arguments = new Arguments(PARAMETERS, Requests.query(request));
    RowListing rows =
        analyses.rows(
            current.caller(),
            analyses.head(cohort, arguments),
            arguments,
            arguments.find(EventResource.PATIENT).orElse(null));
    Output output = Output.of(arguments, request);
    return (output.isJson()
            ? output.ok(rows.head(), "rows", out -> writeJson(rows, out))
            : output.rows(rows))
        .build();
  }

  private static void writeJson(RowListing rows, OutputStream out) throws IOException {
    List<String> covariates = rows.head().definition().covariates().names();
    JsonGenerator json =
        JSON.createGenerator(out).disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM);
    json.writeStartObject();
    json.writeNumberField("position", rows.head().position());
    json.writeArrayFieldStart("rows");
    rows.forEach(
        row -> {
          try {
            json.writeTree(describe(row, covariates));
          } catch (IOException gone) {
            throw new UncheckedIOException(gone);
          }
        });
    json.close();
  }

  private static ObjectNode describe(RowListing.Row row, List<String> covariates) {
    ObjectNode json = Json.object().put("patient", row.patient());
    json.set("start", Json.number(row.start()));
    json.set("stop", Json.number(row.stop()));
    json.put("status", row.status()).put("outcome", row.outcome());
    json.set("after", Json.number(row.after()));
    json.set(Variable.SITE, EventJson.value(row.values().get(covariates.size())));
    ObjectNode values = json.putObject("covariates");
    for (int i = 0; i < covariates.size(); i++) {
      values.set(covariates.get(i), EventJson.value(row.values().get(i)));
    }
    return json;
  }
}
