package org.riskset.api.feed;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.api.http.Requests;
import org.riskset.result.Results;
import org.riskset.source.Source;
import org.riskset.source.Sources;

/** The route that names the declared sources. It never gives their addresses. */
@Path("/api/v1/sources")
public class SourceResource {
  record ListedSource(String name, Source.Kind kind) {}

  record SourceList(List<ListedSource> sources) {}

  private final Sources sources;

  SourceResource(Sources sources) {
    this.sources = sources;
  }

  @GET
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode list(HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(
        new SourceList(
            sources.all().stream()
                .map(each -> new ListedSource(each.name(), each.kind()))
                .toList()));
  }
}
