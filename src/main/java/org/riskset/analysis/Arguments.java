package org.riskset.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.timeline.Condition;
import org.riskset.json.Json;
import org.riskset.result.Results;

/**
 * The values of a request's parameters. An unknown, repeated or unreadable parameter is refused.
 */
public final class Arguments {
  private final List<Parameter<?>> declared;
  private final SortedMap<String, List<String>> given;

  public Arguments(List<Parameter<?>> declared, Map<String, List<String>> given) {
    this.declared = declared;
    this.given = new TreeMap<>(given);
    List<String> names = declared.stream().map(Parameter::name).toList();
    this.given.forEach(
        (name, texts) -> {
          if (!names.contains(name)) {
            throw Refusal.malformed(
                "There is no parameter %s here. %s", quote(name), Words.remedy(name, names));
          }
          Parameter<?> parameter = declared.get(names.indexOf(name));
          if (texts.size() > 1 && parameter.form() != Parameter.Form.REPEATED) {
            throw Refusal.malformed(
                "%s is given more than once. Give it once, with commas between a list's items.",
                name);
          }
          texts.forEach(parameter::read);
        });
  }

  /** Splits a query string into parameters, at ampersands only. */
  public static Map<String, List<String>> parse(String query) {
    Map<String, List<String>> given = new LinkedHashMap<>();
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()) {
        given
            .computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
            .add(parts.length > 1 ? decode(parts[1]) : "");
      }
    }
    return given;
  }

  /** Writes parameters as a query string, which {@link #parse} reads. Commas stay legible. */
  public static String write(Map<String, List<String>> query) {
    StringJoiner text = new StringJoiner("&");
    query.forEach(
        (name, values) ->
            values.forEach(value -> text.add(name + "=" + encode(value).replace("%2C", ","))));
    return text.toString();
  }

  /** Percent-encodes one value of a query. */
  public static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException broken) {
      throw Refusal.malformed(
          "%s is not percent-encoded. Write a percent sign as %%25.", quote(text));
    }
  }

  /** Takes some parameters out of a query, and leaves the rest for another reader. */
  public static Arguments take(List<Parameter<?>> declared, Map<String, List<String>> query) {
    Map<String, List<String>> own = new HashMap<>(query);
    own.keySet().retainAll(declared.stream().map(Parameter::name).toList());
    query.keySet().removeAll(own.keySet());
    return new Arguments(declared, own);
  }

  /** Whether the request gives the parameter, and does not just rely on its default. */
  public boolean has(Parameter<?> parameter) {
    return given.containsKey(parameter.name());
  }

  /** Returns every value given, or else the default if there is one. */
  public <T> List<T> all(Parameter<T> parameter) {
    List<String> texts = given.get(parameter.name());
    return texts == null
        ? find(parameter).map(List::of).orElse(List.of())
        : texts.stream().map(parameter::read).toList();
  }

  public <T> Optional<T> find(Parameter<T> parameter) {
    List<String> texts = given.get(parameter.name());
    String text = texts == null ? parameter.fallback() : texts.isEmpty() ? null : texts.get(0);
    return text == null ? Optional.empty() : Optional.of(parameter.read(text));
  }

  public <T> T get(Parameter<T> parameter) {
    return find(parameter)
        .orElseThrow(
            () -> Refusal.malformed("%s is required. %s", parameter.name(), parameter.help()));
  }

  /** Returns the given values, sorted by name, without those of these parameters. */
  public SortedMap<String, List<String>> without(Parameter<?>... parameters) {
    SortedMap<String, List<String>> rest = new TreeMap<>(given);
    Arrays.stream(parameters).forEach(parameter -> rest.remove(parameter.name()));
    return rest;
  }

  /** Lists every declared parameter with its value, its default or null. */
  public ObjectNode resolved() {
    ObjectNode json = Json.object();
    for (Parameter<?> parameter : declared) {
      if (!parameter.alwaysListed() && !has(parameter)) {
        continue;
      }
      boolean repeated = parameter.form() == Parameter.Form.REPEATED;
      json.set(
          parameter.name(),
          Results.tree(
              repeated
                  ? all(parameter).stream().map(Arguments::echoed).toList()
                  : find(parameter).map(Arguments::echoed).orElse(null)));
    }
    return json;
  }

  private static Object echoed(Object value) {
    return value instanceof Condition ? value.toString() : value;
  }
}
