package org.riskset.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;
import org.riskset.access.http.CurrentCaller;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.FailureLog;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.language.Language;
import org.riskset.result.Results;
import org.riskset.web.shared.ErrorPages;

/**
 * Turns every refusal and failure into {@code application/problem+json} (RFC 9457), or into an
 * error page outside the API.
 */
public final class Problems {
  static final String TYPE = "application/problem+json";
  private static final Logger LOG = Logger.getLogger(Problems.class);
  private static final int RETRY_SECONDS = 2;

  private record Body(
      String type,
      String title,
      int status,
      String detail,
      @JsonUnwrapped @Nullable FileProblems file) {}

  /** The fields that the refusal of a file adds from its report. */
  private record FileProblems(
      int rows,
      int problemCount,
      ImportReportJson.Summary summary,
      List<ImportReportJson.Cause> causes,
      List<ImportReportJson.ListedProblem> problems,
      List<String> notes) {
    static FileProblems of(ImportReport refused) {
      ImportReportJson report = ImportReportJson.of(refused, Language.EN);
      return new FileProblems(
          report.rows(),
          report.problemCount(),
          report.summary(),
          report.causes(),
          report.problems(),
          report.notes());
    }
  }

  private final ErrorPages pages;
  private final CurrentVertxRequest request;

  private final CurrentCaller current;

  Problems(ErrorPages pages, CurrentVertxRequest request, CurrentCaller current) {
    this.current = current;
    this.pages = pages;
    this.request = request;
  }

  private boolean isPageRequest() {
    return !request.getCurrent().normalizedPath().startsWith("/api/");
  }

  @ServerExceptionMapper
  Response refused(Refusal refusal) {
    current.refused(refusal);
    int status = status(refusal.kind());
    if (isPageRequest()) {
      return pages.answer(status, refusal.detail());
    }
    FileProblems problems =
        refusal instanceof FileRefusal file ? FileProblems.of(file.report()) : null;
    Response.ResponseBuilder response =
        Response.status(status).type(TYPE).entity(body(status, refusal.detail(), problems));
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
    if (status == 404 && isPageRequest()) {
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
    if (isPageRequest()) {
      return pages.answer(status, detail);
    }
    return Response.status(status).type(TYPE).entity(body(status, detail, null)).build();
  }

  private static byte[] body(int status, Message detail, @Nullable FileProblems file) {
    Response.Status known = Response.Status.fromStatusCode(status);
    String title = known == null ? "Unprocessable Content" : known.getReasonPhrase();
    return Results.tree(new Body("about:blank", title, status, detail.toString(), file))
        .toString()
        .getBytes(UTF_8);
  }
}
