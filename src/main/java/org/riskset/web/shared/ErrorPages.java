package org.riskset.web.shared;

import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;

/** Shows a refusal or a failure as a page. */
@Singleton
public final class ErrorPages {
  record Refused(PageContext page, String detail) implements TemplateInstance {}

  private final PageRequest request;

  ErrorPages(PageRequest request) {
    this.request = request;
  }

  public Response noSuchPage() {
    return answer(404, Message.of("There is no such page."));
  }

  public Response answer(int status, Message detail) {
    if (status == 401) {
      return request.isPartial()
          ? Response.status(status).header("HX-Refresh", "true").build()
          : PageRequest.redirect(
              request.isGet()
                  ? "/login?next=" + Arguments.encode(request.uri())
                  : "/login?expired=true");
    }
    Message title =
        status == 404
            ? Message.of("Not found")
            : status >= 500
                ? Message.of("Something went wrong")
                : Message.of("That cannot be done");

    return PageRequest.html(
        status, new Refused(request.pageContext(title), request.language().say(detail)));
  }
}
