package org.riskset.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.riskset.access.http.CurrentCaller;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.intake.result.FileRefusal;
import org.riskset.json.Json;
import org.riskset.web.shared.ErrorPages;

/**
 * Turns every refusal and failure into {@code application/problem+json} (RFC 9457), or into an
 * error page outside the API.
 */
public final class Problems {
  static final String TYPE = "application/problem+json";
  private static final Logger LOG = Logger.getLogger(Problems.class);
  private static final int RETRY_SECONDS = 2;

  private final ErrorPages pages;
  private final CurrentVertxRequest request;

  private final CurrentCaller current;

  Problems(ErrorPages pages, CurrentVertxRequest request, CurrentCaller current) {
    this.current = current;
    this.pages = pages;
    this.request = request;
  }

  private boolean isOfPage() {
    return !request.getCurrent().normalizedPath().startsWith("/api/");
  }

  @ServerExceptionMapper
  Response refused(Refusal refusal) {
    current.refused(refusal);
    int status = status(refusal.kind());
    if (isOfPage()) {
      return pages.answer(status, refusal.detail());
    }
    ObjectNode body = body(status, refusal.detail());
    if (refusal instanceof FileRefusal file) {
      ObjectNode report = file.report().json();
      body.setAll(report.retain("rows", "summary", "causes", "problems", "problemCount", "notes"));
    }
    Response.ResponseBuilder response =
        Response.status(status).type(TYPE).entity(body.toString().getBytes(UTF_8));
    return switch (refusal.kind()) {
      case UNAUTHENTICATED -> response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer").build();
      case UNAVAILABLE, TOO_MANY -> response.header(HttpHeaders.RETRY_AFTER, RETRY_SECONDS).build();
      default -> response.build();
    };
  }

  public static int status(Refusal.Kind kind) {
    return switch (kind) {
      case MALFORMED -> 400;
      case UNAUTHENTICATED -> 401;
      case FORBIDDEN -> 403;
      case NOT_FOUND -> 404;
      case CONFLICT -> 409;
      case TOO_LARGE -> 413;
      case INVALID -> 422;
      case TOO_MANY -> 429;
      case UNAVAILABLE -> 503;
    };
  }

  @ServerExceptionMapper
  Response unroutable(WebApplicationException failure) {
    int status = failure.getResponse().getStatus();
    if (status == 404 && isOfPage()) {
      return pages.noSuchPage();
    }
    return response(
        status,
        switch (status) {
          case 404 -> Message.of("There is no such route. /q/swagger-ui lists them.");
          case 405 ->
              Message.of(
                  "This route does not take that method. /q/swagger-ui lists those it takes.");
          case 406, 415 ->
              Message.of(
                  "This route does not take or give that media type. Check Content-Type and Accept.");
          case 413 -> Message.of("The request is too large.");
          default -> Message.of("The request cannot be read.");
        });
  }

  @ServerExceptionMapper
  Response failed(Throwable failure) {
    Optional<Refusal> outage = FailureLog.outage(failure);
    if (outage.isPresent()) {
      return refused(outage.get());
    }
    if (isUnreadableUpload(failure)) {
      return response(
          400, Message.of("The upload is cut short or is not multipart/form-data. Send it again."));
    }
    return response(500, FailureLog.incident(LOG, failure));
  }

  /**
   * Looks at the stack trace, because the multipart parser has no exception type for a truncated
   * body.
   */
  private static boolean isUnreadableUpload(Throwable failure) {
    return failure instanceof IOException
        && Arrays.stream(failure.getStackTrace())
            .anyMatch(frame -> frame.getClassName().contains(".multipart."));
  }

  private Response response(int status, Message detail) {
    if (isOfPage()) {
      return pages.answer(status, detail);
    }
    return Response.status(status)
        .type(TYPE)
        .entity(body(status, detail).toString().getBytes(UTF_8))
        .build();
  }

  static ObjectNode body(int status, Message detail) {
    Response.Status known = Response.Status.fromStatusCode(status);
    return Json.object()
        .put("type", "about:blank")
        .put("title", known == null ? "Unprocessable Content" : known.getReasonPhrase())
        .put("status", status)
        .put("detail", detail.toString());
  }
}
