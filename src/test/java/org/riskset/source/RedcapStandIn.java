package org.riskset.source;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import jakarta.ws.rs.core.Request;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.json.Json;
import org.riskset.outside.Settings;

/** The part of REDCap's API that exports records, as its documentation describes it. */
public final class RedcapStandIn extends StandIn {
  public static final String TOKEN = "0123456789ABCDEF0123456789ABCDEF";

  private volatile List<List<String>> table = List.of();

  /** Serves a raw export, whose first column is the record id. */
  public RedcapStandIn(String csv) {
    hold(csv);
  }

  public void hold(String csv) {
    table = CsvReader.builder().ofCsvRecord(csv).stream().map(CsvRecord::getFields).toList();
  }

  /** The environment variables that declare this project as a source. */
  public Map<String, String> declaration(String name) {
    String prefix = Settings.variable("riskset.source." + name + ".");
    return Map.of(
        prefix + "KIND", "redcap", prefix + "URL", origin() + "/api/", prefix + "TOKEN", TOKEN);
  }

  /** The record ids that a request asks for. */
  public static List<String> recordsOf(Request request) {
    return request.form().entrySet().stream()
        .filter(field -> field.getKey().matches("records\\[\\d+]"))
        .map(Map.Entry::getValue)
        .toList();
  }

  @Override
  protected Reply answer(Request request) {
    if (!request.path().equals("/api/")) {
      return Reply.of(200, "<!DOCTYPE html><title>REDCap</title><h1>Log In</h1>");
    }
    if (!request.method().equals("POST")) {
      return Reply.of(501, "{\"error\":\"The requested method is not implemented.\"}");
    }
    if (!TOKEN.equals(request.form().get("token"))) {
      return Reply.of(403, "{\"error\":\"You do not have permissions to use the API\"}");
    }
    return switch (request.form().get("content") + " " + request.form().get("format")) {
      case "version null" -> Reply.of(200, "14.5.2");
      case "metadata json" -> objects("field_name", table.get(0).stream());
      case "record json" -> ids(request);
      case "record csv" -> records(recordsOf(request));
      default -> Reply.of(400, "{\"error\":\"The value of the parameter content is not valid\"}");
    };
  }

  private Reply ids(Request request) {
    String idField = table.get(0).get(0);
    return idField.equals(request.form().get("fields[0]"))
        ? objects(idField, table.stream().skip(1).map(row -> row.get(0)))
        : Reply.of(400, "{\"error\":\"The values in the parameter fields are not valid\"}");
  }

  private static Reply objects(String field, Stream<String> values) {
    return Reply.of(
        200,
        values
            .map(value -> Json.object().put(field, value).toString())
            .collect(Collectors.joining(",\n", "[", "]")));
  }

  private Reply records(List<String> ids) {
    List<List<String>> rows =
        table.stream().skip(1).filter(row -> ids.isEmpty() || ids.contains(row.get(0))).toList();
    if (rows.isEmpty()) {
      return Reply.of(200, "\n");
    }
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(table.get(0));
      rows.forEach(csv::writeRecord);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return Reply.of(200, text.toString());
  }
}
