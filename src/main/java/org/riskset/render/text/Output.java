package org.riskset.render.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.engine.RowListing;
import org.riskset.format.TableOutput;
import org.riskset.format.file.WritableFormat;
import org.riskset.format.table.FileFormats;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.log.store.Head;
import org.riskset.render.chart.Charts;
import org.riskset.render.svg.Png;
import org.riskset.render.svg.Svg;
import org.riskset.result.Table;

/** The forms in which an answer can be asked for. */
public record Output(Type type, Language language) {
  public enum Type {
    JSON,
    CSV,
    XLSX,
    SVG,
    PNG;

    boolean isChart() {
      return this == SVG || this == PNG;
    }

    /** Its file format, if it is a table. */
    Optional<WritableFormat> format() {
      return FileFormats.writable(Words.of(this));
    }

    String mediaType() {
      return format()
          .map(WritableFormat::mediaType)
          .orElse(this == PNG ? "image/png" : this == SVG ? "image/svg+xml" : "application/json");
    }
  }

  public static final Parameter<Type> FORMAT =
      Parameter.choice(
          "format",
          Type.class,
          Message.of("The format of the answer. By default it follows the Accept header."));
  public static final Parameter<Language> LOCALE =
      Parameter.choice(
              "locale",
              Language.codes(),
              Language::find,
              Message.of(
                  "With pt, CSV has the semicolons and decimal commas that Portuguese Excel expects, and a chart is in Portuguese."))
          .orElse(Language.EN.code());

  public static Output of(Arguments arguments, HttpServerRequest request) {
    String accept = requireNonNullElse(request.getHeader(HttpHeaders.ACCEPT), "");
    Type accepted =
        Arrays.stream(Type.values())
            .filter(type -> !type.isChart() && accept.contains(type.mediaType().split(";", -1)[0]))
            .min(
                Comparator.comparingInt(type -> accept.indexOf(type.mediaType().split(";", -1)[0])))
            .orElse(Type.JSON);
    Type type = arguments.find(FORMAT).orElse(accepted);
    // A file's decimal mark must not change with the browser, so only JSON follows the header.
    return new Output(
        type,
        type == Type.JSON && !arguments.has(LOCALE)
            ? Language.accepted(request.getHeader(HttpHeaders.ACCEPT_LANGUAGE))
            : arguments.get(LOCALE));
  }

  public boolean isJson() {
    return type == Type.JSON;
  }

  /** The position is a header too, since a file has no place for it. */
  public Response.ResponseBuilder ok(Head head, String name, StreamingOutput body) {
    Response.ResponseBuilder response =
        Response.ok(body, type.mediaType()).header("Riskset-Position", head.position());
    if (!isJson() && !type.isChart()) {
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
  public Response.ResponseBuilder file(
      Head head,
      String name,
      List<String> columns,
      LongSupplier count,
      Consumer<TableOutput> source) {
    WritableFormat format =
        type.format().orElseThrow(() -> Refusal.invalid("Only an analysis has a chart."));
    format.checkFits(count);
    return ok(
        head,
        name,
        out -> {
          TableOutput table = format.write(out, name, columns, language.hasDecimalComma());
          source.accept(table);
          table.close(); // not after a failure, or half a workbook would look whole
        });
  }

  public Response.ResponseBuilder answer(Answer answer, @Nullable String table) {
    return answer(answer, table, Svg.WIDTH);
  }

  /** An analysis: as a file, the table of this name or else the main one; as a chart, this wide. */
  public Response.ResponseBuilder answer(Answer answer, @Nullable String table, int width) {
    String name = answer.analysis().name();
    if (isJson() || type.isChart()) {
      byte[] body =
          isJson() ? Json.bytes(AnswerSummary.withReading(answer, language)) : chart(answer, width);
      return ok(answer.head(), name, out -> out.write(body));
    }
    return table(answer, answer.table(table));
  }

  public Response.ResponseBuilder table(Answer answer, Table chosen) {
    return file(
        answer.head(),
        answer.analysis().name(),
        chosen.columnNames(),
        chosen.rows()::size,
        out -> chosen.rows().forEach(out::row));
  }

  private byte[] chart(Answer answer, int width) {
    String svg = Charts.draw(answer, language, width);
    return type == Type.PNG ? Png.of(svg) : svg.getBytes(UTF_8);
  }

  public Response.ResponseBuilder rows(RowListing rows) {
    return file(
        rows.head(),
        "rows",
        rows.columns(),
        rows::count,
        out -> rows.forEach(row -> out.row(row.cells())));
  }

  /** Returns a workbook of one table that belongs to no cohort, and so has no position. */
  public static Response.ResponseBuilder workbook(
      String name, List<String> columns, Consumer<TableOutput> source) {
    StreamingOutput body =
        out -> {
          TableOutput table = Type.XLSX.format().orElseThrow().write(out, name, columns, false);
          source.accept(table);
          table.close();
        };
    return Response.ok(body, Type.XLSX.mediaType())
        .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + name + ".xlsx\"");
  }
}
