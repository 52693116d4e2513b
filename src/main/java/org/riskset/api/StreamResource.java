package org.riskset.api;

import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import org.jboss.resteasy.reactive.ResponseHeader;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.api.http.Requests;
import org.riskset.web.shared.PositionStream;

/** The route for server-sent events that announce a cohort's new log position. */
@Path("/api/v1/cohorts/{cohort}")
public class StreamResource {
  private final PositionStream positions;

  StreamResource(PositionStream positions) {
    this.positions = positions;
  }

  @GET
  @Path("stream")
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @ResponseHeader(name = "X-Accel-Buffering", value = "no")
  @RequiresPermission(Permission.READ_RESULTS)
  public Multi<OutboundSseEvent> stream(
      String cohort, HttpServerRequest request, @Context Sse sse) {
    Requests.takesNone(request);
    return positions.of(cohort, sse);
  }
}
