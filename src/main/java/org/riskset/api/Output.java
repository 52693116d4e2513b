package org.riskset.api;

import static java.util.Objects.requireNonNullElse;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.cohort.Message;
import org.riskset.cohort.Words;
import org.riskset.log.Head;

/** The forms in which an answer can be asked for. */
enum Output {
  JSON("application/json"),
  CSV("text/csv; charset=utf-8");

  static final Parameter<Output> FORMAT =
      Parameter.choice(
          "format",
          Output.class,
          Message.of("The form of the answer. By default it follows the Accept header."));

  final String mediaType;

  Output(String mediaType) {
    this.mediaType = mediaType;
  }

  static Output of(Arguments arguments, HttpServerRequest request) {
    String accept = requireNonNullElse(request.getHeader(HttpHeaders.ACCEPT), "");
    boolean csv = accept.contains("text/csv") && !accept.startsWith(JSON.mediaType);
    return arguments.find(FORMAT).orElse(csv ? CSV : JSON);
  }

  /** The position is a header too, since a file has no place for it. */
  Response.ResponseBuilder ok(Head head, String name, StreamingOutput body) {
    Response.ResponseBuilder response =
        Response.ok(body, mediaType).header("Riskset-Position", head.position());
    if (this != JSON) {
      String file =
          String.join("-", head.id(), name.replace('/', '-'), "" + head.position())
              + "."
              + Words.of(this);
      response.header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + file + '"');
    }
    return response;
  }
}
