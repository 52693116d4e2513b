package org.riskset.source.redcap;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.riskset.base.Refusal;
import org.riskset.json.Json;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.RetryBudget;

/** The calls to one project's API. Each is one attempt, and follows no redirect. */
public final class RedcapApi {
  private static final long LARGEST_REPLY_BYTES = 1L << 30;
  private static final int MOST_RECORDS = 2_000_000;
  private static final int ERROR_BYTES = 4096;
  private static final JsonFactory JSON =
      JsonFactory.builder().streamReadConstraints(Json.LIMITS).build();

  /** Reads a reply, and returns nothing if it is not what was asked for. */
  private interface ReplyReader<T> {
    Optional<T> read(Path reply) throws IOException;
  }

  private final RedcapSettings settings;
  private final RetryBudget budget;

  public RedcapApi(RedcapSettings settings, RetryBudget budget) {
    this.settings = settings;
    this.budget = budget;
  }

  /** Asks for REDCap's version, which it tells only to a token that may export. */
  public String version() {
    WebCall.Reply reply =
        WebCall.send(
            settings.url(),
            post(Map.of("content", "version")),
            budget.limits(WebCall.BRIEF.bytes()));
    String version = reply.body().strip();
    if (reply.status() != 200 || !version.matches("\\d{1,3}(\\.\\d{1,3}){1,3}")) {
      throw RedcapErrors.explain(reply, reply.body());
    }
    return version;
  }

  /** Returns the name of the record id, which is the first field of the data dictionary. */
  String idField(Path reply) {
    return call(
        Map.of("content", "metadata", "format", "json"),
        reply,
        file -> valuesOf("field_name", file).flatMap(names -> names.stream().findFirst()));
  }

  /** Lists the record ids. It asks for JSON, in which a list that is cut off cannot look whole. */
  Set<String> recordIds(String idField, Path reply) {
    return call(
        Map.of("content", "record", "format", "json", "type", "flat", "fields[0]", idField),
        reply,
        file -> valuesOf(idField, file));
  }

  /** Saves some records as raw, flat CSV. */
  Batch records(String idField, List<String> ids, Path reply) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("content", "record");
    fields.put("format", "csv");
    fields.put("type", "flat");
    fields.put("rawOrLabel", "raw");
    fields.put("rawOrLabelHeaders", "raw");
    fields.put("exportDataAccessGroups", "true");
    fields.put("csvDelimiter", ",");
    fields.put("decimalCharacter", ".");
    for (int i = 0; i < ids.size(); i++) {
      fields.put("records[" + i + "]", ids.get(i));
    }
    return call(fields, reply, file -> Batch.read(file, idField, Set.copyOf(ids)));
  }

  private UnaryOperator<HttpRequest.Builder> post(Map<String, String> fields) {
    Map<String, String> form = new LinkedHashMap<>();
    form.put("token", settings.token());
    form.put("returnFormat", "json");
    form.putAll(fields);
    return request -> WebCall.postForm(request, form);
  }

  private <T> T call(Map<String, String> fields, Path file, ReplyReader<T> reader) {
    WebCall.Reply reply =
        WebCall.save(settings.url(), post(fields), budget.limits(LARGEST_REPLY_BYTES), file);
    if (reply.status() != 200) {
      throw RedcapErrors.explain(reply, reply.body());
    }
    try {
      Optional<T> content = reader.read(file);
      if (content.isEmpty()) {
        throw RedcapErrors.explain(reply, endsOf(file));
      }
      return content.get();
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  /** Reads one field's distinct values from an array of objects, each of which must have it. */
  private static Optional<Set<String>> valuesOf(String field, Path file) throws IOException {
    Set<String> values = new LinkedHashSet<>();
    try (JsonParser json = JSON.createParser(file.toFile())) {
      if (json.nextToken() != JsonToken.START_ARRAY) {
        return Optional.empty();
      }
      while (json.nextToken() == JsonToken.START_OBJECT) {
        String value = valueOf(field, json);
        if (value.isEmpty()) {
          return Optional.empty();
        }
        if (values.add(value) && values.size() > MOST_RECORDS) {
          throw Refusal.invalid("The project has more than %s records.", MOST_RECORDS);
        }
      }
      return json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == null
          ? Optional.of(values)
          : Optional.empty();
    } catch (JsonProcessingException | CharConversionException notJson) {
      return Optional.empty();
    }
  }

  private static String valueOf(String field, JsonParser object) throws IOException {
    String value = "";
    while (object.nextToken() == JsonToken.FIELD_NAME) {
      boolean wanted = field.equals(object.currentName());
      object.nextToken();
      value = wanted ? object.getValueAsString("") : value;
      object.skipChildren();
    }
    return value;
  }

  private static String endsOf(Path reply) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(reply.toFile(), "r")) {
      int length = (int) Math.min(ERROR_BYTES, file.length());
      byte[] ends = new byte[2 * length];
      file.readFully(ends, 0, length);
      file.seek(file.length() - length);
      file.readFully(ends, length, length);
      return new String(ends, StandardCharsets.UTF_8);
    }
  }
}
