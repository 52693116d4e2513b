package org.riskset.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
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

  /** A row. Its times come from {@link Json#number}, so a whole one has no decimal point. */
  record RowJson(
      String patient,
      JsonNode start,
      JsonNode stop,
      int status,
      @Nullable String outcome,
      JsonNode after,
      JsonNode site,
      Map<String, JsonNode> covariates,
      @JsonUnwrapped RowListing.@Nullable Stay stay) {}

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
            json.writeObject(describe(row, covariates));
          } catch (IOException gone) {
            throw new UncheckedIOException(gone);
          }
        });
    json.close();
  }

  private static RowJson describe(RowListing.Row row, List<String> covariates) {
    Map<String, JsonNode> values = new LinkedHashMap<>();
    for (int i = 0; i < covariates.size(); i++) {
      values.put(covariates.get(i), EventJson.value(row.values().get(i)));
    }
    return new RowJson(
        row.patient(),
        Json.number(row.start()),
        Json.number(row.stop()),
        row.status(),
        row.outcome(),
        Json.number(row.after()),
        EventJson.value(row.values().get(covariates.size())),
        values,
        row.stay());
  }
}
