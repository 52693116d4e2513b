package org.riskset.web.shared;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Answers the script that sends a form without leaving its page. */
final class ScriptedSaves {
  /** A script cannot read a redirect's target, so it gets the target with status 204. */
  @ServerResponseFilter
  void revealRedirect(ContainerRequestContext request, ContainerResponseContext response) {
    if (request.getHeaderString("Riskset-Save") != null
        && response.getStatusInfo().toEnum() == Response.Status.SEE_OTHER) {
      response.setStatusInfo(Response.Status.NO_CONTENT);
    }
  }
}
