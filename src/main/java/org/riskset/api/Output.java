package org.riskset.api;

import static java.util.Objects.requireNonNullElse;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Table;
import org.riskset.cohort.Message;
import org.riskset.cohort.Words;
import org.riskset.intake.sheet.TableOutput;
import org.riskset.intake.sheet.WorkbookOutput;
import org.riskset.log.Head;

/** The forms in which an answer can be asked for. */
record Output(Type type, boolean portuguese) {
  enum Type {
    JSON("application/json"),
    CSV("text/csv; charset=utf-8"),
    XLSX("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");

    final String mediaType;

    Type(String mediaType) {
      this.mediaType = mediaType;
    }
  }

  enum Dialect {
    EN,
    PT
  }

  static final Parameter<Type> FORMAT =
      Parameter.choice(
          "format",
          Type.class,
          Message.of("The form of the answer. By default it follows the Accept header."));
  static final Parameter<Dialect> LOCALE =
      Parameter.choice(
          "locale",
          Dialect.EN,
          Message.of(
              "With pt, CSV has the semicolons and decimal commas that Portuguese Excel expects."));

  static Output of(Arguments arguments, HttpServerRequest request) {
    String accept = requireNonNullElse(request.getHeader(HttpHeaders.ACCEPT), "");
    Type accepted =
        Arrays.stream(Type.values())
            .filter(type -> accept.contains(type.mediaType.split(";", -1)[0]))
            .min(Comparator.comparingInt(type -> accept.indexOf(type.mediaType.split(";", -1)[0])))
            .orElse(Type.JSON);
    return new Output(arguments.find(FORMAT).orElse(accepted), arguments.get(LOCALE) == Dialect.PT);
  }

  boolean isJson() {
    return type == Type.JSON;
  }

  /** The position is a header too, since a file has no place for it. */
  Response.ResponseBuilder ok(Head head, String name, StreamingOutput body) {
    Response.ResponseBuilder response =
        Response.ok(body, type.mediaType).header("Riskset-Position", head.position());
    if (!isJson()) {
      String file =
          String.join("-", head.id(), name.replace('/', '-'), "" + head.position())
              + "."
              + Words.of(type);
      response.header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + file + '"');
    }
    return response;
  }

  /**
   * A file of the rows that a source hands over. They are counted first only if a sheet must hold
   * them.
   */
  Response.ResponseBuilder file(
      Head head,
      String name,
      List<String> columns,
      LongSupplier count,
      Consumer<TableOutput> source) {
    if (type == Type.XLSX) {
      WorkbookOutput.checkFits(count.getAsLong());
    }
    TableOutput.Form form =
        type == Type.XLSX
            ? TableOutput.Form.XLSX
            : portuguese ? TableOutput.Form.PORTUGUESE_CSV : TableOutput.Form.CSV;
    return ok(
        head,
        name,
        out -> {
          TableOutput table = form.open(out, name, columns);
          source.accept(table);
          table.close(); // not after a failure, or half a workbook would look whole
        });
  }

  Response.ResponseBuilder file(Head head, String name, Table table) {
    return file(
        head, name, table.columns(), table.rows()::size, out -> table.rows().forEach(out::row));
  }
}
