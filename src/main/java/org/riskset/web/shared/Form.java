package org.riskset.web.shared;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.core.CurrentRequestManager;
import org.jboss.resteasy.reactive.server.core.multipart.FormData;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.language.Language;

/** A form's submitted values and errors. A page that is shown again keeps both. */
public final class Form {
  /**
   * An error, and the field that the error summary links to. The field is empty for an error of the
   * whole form.
   */
  public record Fault(String field, String text) {}

  private final Map<String, List<String>> values;
  private final Map<String, FormValue> files = new HashMap<>();
  private final List<Fault> faults = new ArrayList<>();
  private final List<Refusal> refusals = new ArrayList<>();
  private final Language language;

  Form(Map<String, List<String>> values, Language language) {
    this.values = new LinkedHashMap<>(values);
    this.language = language;
  }

  static Form posted(Language language) {
    Form form = new Form(Map.of(), language);
    FormData data = CurrentRequestManager.get().getFormData();
    for (String name : data == null ? List.<String>of() : data) {
      for (FormValue value : requireNonNull(data).get(name)) {
        if (value.isFileItem()) {
          form.files.put(name, value);
        } else {
          form.values.computeIfAbsent(name, absent -> new ArrayList<>()).add(value.getValue());
        }
      }
    }
    return form;
  }

  public Set<String> names() {
    return values.keySet();
  }

  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  /** Returns a field's value exactly as typed, or an empty string. */
  public String raw(String name) {
    return all(name).stream().findFirst().orElse("");
  }

  public String text(String name) {
    return raw(name).strip();
  }

  /** Returns the distinct items of a field that separates them by spaces, commas or semicolons. */
  public List<String> items(String name) {
    return Stream.of(text(name).split("[\\s,;]+", -1))
        .filter(item -> !item.isEmpty())
        .distinct()
        .toList();
  }

  public boolean has(String name) {
    return !text(name).isEmpty();
  }

  /** Returns a field's text, and adds an error if it is blank. */
  @CanIgnoreReturnValue
  public String require(String name, Message missing) {
    if (!has(name)) {
      fault(name, missing);
    }
    return text(name);
  }

  /** Returns the position of the log that a field holds, or null. */
  public @Nullable Long position(String name) {
    return text(name).matches("\\d{1,18}") ? Long.valueOf(text(name)) : null;
  }

  /**
   * Returns what tells this form from another with the same values. A repeated save has the same.
   */
  public String retryKey() {
    suggest("key", UUID.randomUUID().toString());
    return text("key");
  }

  public Optional<FormValue> file(String name) {
    return Optional.ofNullable(files.get(name))
        .filter(file -> !requireNonNullElse(file.getFileName(), "").isEmpty());
  }

  public void set(String name, String value) {
    set(name, List.of(value));
  }

  public void set(String name, Collection<String> several) {
    values.put(name, List.copyOf(several));
  }

  /** Sets a field's value, unless one was submitted. */
  public void suggest(String name, String value) {
    values.putIfAbsent(name, List.of(value));
  }

  public void fault(String field, Message message) {
    faults.add(new Fault(field, language.say(message)));
  }

  /**
   * Runs work and returns its result. If the work is refused, records that as the field's error and
   * returns null.
   */
  @CanIgnoreReturnValue
  public <T> @Nullable T attempt(String field, Supplier<@Nullable T> work) {
    try {
      return work.get();
    } catch (Refusal refusal) {
      fault(field, refusal.detail());
      noteRefusal(refusal);
      return null;
    }
  }

  /** Runs a check, and records its refusal as the field's error. */
  public void check(String field, Runnable check) {
    attempt(
        field,
        () -> {
          check.run();
          return field;
        });
  }

  public void noteRefusal(Refusal refusal) {
    refusals.add(refusal);
  }

  /** Returns the refusals that were recorded as errors. */
  List<Refusal> refusals() {
    return refusals;
  }

  public List<Fault> faults() {
    return faults;
  }

  public boolean hasErrors() {
    return !faults.isEmpty();
  }

  /** Returns a text control with a field's values and errors. */
  public Field field(String name, String label) {
    String fault =
        faults.stream()
            .filter(f -> f.field().equals(name))
            .map(Fault::text)
            .collect(Collectors.joining(" "));
    return new Field(name, label, "text", all(name), List.of(), "", fault);
  }
}
