package org.riskset.api.http;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.intake.run.ImportRequest;
import org.riskset.json.Json;

/** The parts of a multipart request. */
public final class Upload {

  private final Map<String, Collection<FormValue>> parts;

  public Upload(@Nullable MultipartFormDataInput form, String... known) {
    parts = form == null ? Map.of() : form.getValues();
    for (String name : parts.keySet()) {
      if (!List.of(known).contains(name)) {
        throw Refusal.malformed(
            "There is no part %s here. %s", quote(name), Words.remedy(name, List.of(known)));
      }
    }
  }

  public boolean has(String name) {
    return parts.containsKey(name);
  }

  private FormValue part(String name) {
    Collection<FormValue> values = parts.getOrDefault(name, List.of());
    if (values.size() != 1) {
      throw Refusal.malformed("Send multipart/form-data with one part called %s.", name);
    }
    return values.iterator().next();
  }

  /** Returns the uploaded file, which is deleted when the request ends. */
  public Path file() {
    return file("file");
  }

  /** Returns the file in a part. */
  public Path file(String name) {
    FormValue part = part(name);
    if (!part.isFileItem() || part.getFileItem().isInMemory()) {
      throw Refusal.malformed(
          "The part called %s needs a file name, as curl -F %s=@data.csv gives it.", name, name);
    }
    return part.getFileItem().getFile();
  }

  public String fileName() {
    return ImportRequest.plainName(part("file").getFileName());
  }

  public JsonNode json(String name) {
    FormValue part = part(name);
    if (!part.isFileItem()) {
      return Json.parse(part.getValue());
    }
    try (InputStream in = part.getFileItem().getInputStream()) {
      return Requests.json(in);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
