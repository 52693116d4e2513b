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
import org.riskset.access.Call;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.analysis.Analyses;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Common;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RowListing;
import org.riskset.cohort.Variable;
import org.riskset.log.EventJson;
import org.riskset.log.Json;
import org.riskset.report.Output;

/** A cohort's (start, stop] rows, streamed. */
@Path("/api/v1/cohorts/{cohort}")
public class RowResource {
  static final List<Parameter<?>> PARAMETERS =
      Stream.concat(
              Stream.of(EventResource.PATIENT, Output.FORMAT, Output.LOCALE), Common.ALL.stream())
          .toList();

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Analyses analyses;
  private final Call call;

  RowResource(Call call, Analyses analyses) {
    this.call = call;
    this.analyses = analyses;
  }

  @GET
  @Path("rows")
  @Needs(Permission.READ_ROWS)
  public Response rows(String cohort, HttpServerRequest request) {
    Arguments arguments = new Arguments(PARAMETERS, Requests.query(request));
    RowListing rows =
        analyses.rows(
            call.caller(),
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
