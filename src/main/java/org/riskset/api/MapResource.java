package org.riskset.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.dashboard.map.AreaMap;
import org.riskset.dashboard.map.AreaMaps;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.render.map.AreaMatch;
import org.riskset.render.map.GeoJsonFile;
import org.riskset.result.Results;

/** Routes for the map of a category. */
@Path("/api/v1/cohorts/{cohort}/maps/{category}")
public class MapResource {
  static final Parameter<String> PROPERTY =
      Parameter.text("property", Message.of("The property of a feature that names its area."));
  static final Parameter<String> SOURCE =
      Parameter.text("source", Message.of("The credit to print under the map."));

  /** A map, and how it fits its category. */
  record Fit(
      String category,
      @Nullable String property,
      String source,
      List<String> properties,
      int matched,
      List<String> levelsWithoutArea,
      List<String> areasWithoutLevel,
      List<String> levelsOfSeveralFeatures,
      int featuresWithoutPolygon) {}

  private final EventLog log;
  private final AreaMaps maps;

  MapResource(EventLog log, AreaMaps maps) {
    this.log = log;
    this.maps = maps;
  }

  @GET
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode read(String cohort, String category, HttpServerRequest request) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    return fit(head, maps.get(head, category));
  }

  @PUT
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode put(String cohort, String category, HttpServerRequest request, InputStream body) {
    Arguments arguments = Requests.arguments(request, PROPERTY, SOURCE);
    Head head = log.head(cohort);
    AreaMap map =
        new AreaMap(
            category,
            arguments.get(PROPERTY),
            arguments.find(SOURCE).orElse(""),
            GeoJsonFile.read(body));
    maps.put(head, map);
    return fit(head, map);
  }

  @DELETE
  @RequiresPermission(Permission.MANAGE_COHORT)
  public void delete(String cohort, String category, HttpServerRequest request) {
    Requests.takesNone(request);
    maps.delete(log.head(cohort), category);
  }

  private JsonNode fit(Head head, AreaMap map) {
    AreaMatch match = map.match(maps.levels(head, map.category(), Language.EN));
    return Results.tree(
        new Fit(
            map.category(),
            map.property(),
            map.source(),
            map.outlines().properties(),
            match.levels().size(),
            match.unplaced(),
            List.copyOf(match.others().keySet()),
            match.joined(),
            map.outlines().skipped()));
  }
}
