package org.riskset.intake.fhir.mapping;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.intake.fhir.resource.Coding;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.json.Fields;

/**
 * Selects the resources of one type that have any of some codes.
 *
 * @param codes if empty, every resource of the type is selected
 */
public record Selector(ResourceType type, List<Code> codes) {
  /** A code, or with {@code isPrefix} every code that starts so. */
  public record Code(String system, String code, boolean isPrefix) {
    static Code read(JsonNode node, String path) {
      String token = Fields.text(node, path).strip();
      if (!isToken(token)) {
        throw Refusal.malformed(
            "%s cannot be %s. Write system|code, as in http://loinc.org|8480-6. A * at the end matches every code that starts so.",
            path, quote(token));
      }
      return of(token);
    }

    public static boolean isToken(String text) {
      return text.matches("[^|*]*\\|([^*]+\\*?|\\*)");
    }

    /** Reads {@code system|code}. The text must have a bar. */
    public static Code of(String token) {
      int bar = token.indexOf('|');
      boolean isPrefix = token.endsWith("*");
      return new Code(
          token.substring(0, bar),
          token.substring(bar + 1, token.length() - (isPrefix ? 1 : 0)),
          isPrefix);
    }

    public boolean matches(Coding coding) {
      return (isPrefix ? coding.code().startsWith(code) : coding.code().equals(code))
          && coding.system().equals(system);
    }
  }

  static Selector read(Fields fields) {
    ResourceType type =
        requireNonNull(ResourceType.named(fields.oneOf("resource", ResourceType.names())));
    List<Code> codes = fields.list("codes", Code::read);
    if (fields.has("codes") && (codes.isEmpty() || type == ResourceType.PATIENT)) {
      throw Refusal.malformed(
          "%s needs at least one code, and a resource other than Patient.", fields.path("codes"));
    }
    return new Selector(type, codes);
  }

  /** Returns the first of these codings that it selects, or null. */
  public @Nullable Coding find(List<Coding> codings) {
    if (codes.isEmpty()) {
      return codings.isEmpty() ? new Coding("", "", "") : codings.get(codings.size() - 1);
    }
    for (Coding coding : codings) {
      for (Code code : codes) {
        if (code.matches(coding)) {
          return coding;
        }
      }
    }
    return null;
  }
}
