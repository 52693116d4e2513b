package org.riskset.intake.fhir.resource;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLDecoder;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reduces the forms of a reference to keys, so that a reference has one of the keys of the resource
 * that it means. Relative, absolute and versioned references all become {@code Type/id}.
 */
public final class References {
  private static final String BY_IDENTIFIER = "?identifier=";
  private static final String HISTORY = "/_history/";
  private static final Pattern OTHER_TYPE = Pattern.compile("[A-Z][A-Za-z]+[/?].*");

  private References() {}

  /** Returns the key of a Reference element that should name this type, or a blank. */
  public static String key(JsonNode reference, String type) {
    String literal = reference.path("reference").asText();
    if (!literal.isEmpty()) {
      return key(literal, type);
    }
    JsonNode identifier = reference.path("identifier");
    return identifier.has("value") ? key(reference.path("type").asText(type), identifier) : "";
  }

  /** Returns the key of a literal reference or a URL. A bare id is taken to be of this type. */
  public static String key(String literal, String type) {
    if (literal.startsWith("urn:") || literal.startsWith("#")) {
      return literal;
    }
    int query = literal.indexOf('?');
    if (query >= 0) {
      return literal.substring(literal.lastIndexOf('/', query) + 1, query)
          + decoded(literal.substring(query));
    }
    String path = withoutVersion(literal);
    int slash = path.lastIndexOf('/');
    return slash < 0 ? type + "/" + path : path.substring(path.lastIndexOf('/', slash - 1) + 1);
  }

  private static String key(String type, JsonNode identifier) {
    String system = identifier.path("system").asText();
    return type
        + BY_IDENTIFIER
        + (system.isEmpty() ? "" : system + "|")
        + identifier.path("value").asText();
  }

  private static String decoded(String query) {
    try {
      return URLDecoder.decode(query.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return query;
    }
  }

  private static String withoutVersion(String literal) {
    int version = literal.indexOf(HISTORY);
    return version < 0 ? literal : literal.substring(0, version);
  }

  /** Lists the keys by which other resources may refer to this one. */
  public static List<String> keysOf(Resource resource) {
    Set<String> keys = new LinkedHashSet<>();
    if (!resource.id().isEmpty()) {
      keys.add(resource.type() + "/" + resource.id());
      keys.add("urn:uuid:" + resource.id()); // NDJSON that was split from Bundles keeps these
    }
    if (!resource.fullUrl().isEmpty()) {
      keys.add(key(resource.fullUrl(), resource.type()));
    }
    for (JsonNode identifier : resource.json().path("identifier")) {
      if (identifier.has("value")) {
        keys.add(key(resource.type(), identifier));
      }
    }
    return List.copyOf(keys);
  }

  /** Whether a key names a resource of some other type, such as a Group for a Patient. */
  public static boolean isOfOtherType(String key, String type) {
    return !key.startsWith(type + "/")
        && !key.startsWith(type + "?")
        && OTHER_TYPE.matcher(key).matches();
  }

  /** Whether a key is a search by something other than one identifier. */
  public static boolean isOtherSearch(String key) {
    return key.indexOf('?') >= 0 && (!key.contains(BY_IDENTIFIER) || key.contains("&"));
  }

  /** Returns the base of an absolute URL without its scheme, or a blank for any other reference. */
  public static String server(String literal) {
    if (!literal.startsWith("http") || literal.indexOf('?') >= 0) {
      return "";
    }
    String path = withoutVersion(literal);
    int start = path.indexOf("://") + 3;
    int end = path.lastIndexOf('/', path.lastIndexOf('/') - 1);
    return start > 2 && end > start ? path.substring(start, end) : "";
  }
}
