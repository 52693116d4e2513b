package org.riskset.web;

import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import org.riskset.cohort.Message;

/** A refusal or a failure, for a person. */
@Singleton
public final class ErrorPages {
  record Refused(Frame page, String detail) implements TemplateInstance {}

  private final Visit visit;

  ErrorPages(Visit visit) {
    this.visit = visit;
  }

  public Response noSuchPage() {
    return answer(404, Message.of("There is no such page."));
  }

  public Response answer(int status, Message detail) {
    if (status == 401) {
      return visit.isPartial()
          ? Response.status(status).header("HX-Refresh", "true").build()
          : Visit.redirect(
              visit.isGet() ? "/login?next=" + Visit.encode(visit.uri()) : "/login?expired=true");
    }
    Message title =
        status == 404
            ? Message.of("Not found")
            : status >= 500
                ? Message.of("Something went wrong")
                : Message.of("That cannot be done");

    return Visit.html(status, new Refused(visit.frame(title), visit.language().say(detail)));
  }
}
