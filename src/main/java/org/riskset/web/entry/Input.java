package org.riskset.web.entry;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.web.shared.Field;
import org.riskset.web.staff.Labels;

/**
 * A field as the {@code input} tag draws it.
 *
 * @param readBack a date's value in words, or null if the field is not a date
 * @param rules the field is shown while all of them hold
 */
public record Input(Field field, @Nullable String readBack, List<ShowRule> rules) {
  public static Input of(Field field) {
    return new Input(field, null, List.of());
  }

  static Input ofDate(Field field, Labels labels) {
    LocalDate today = labels.definition().today(Instant.now());
    return new Input(field, TypedDate.readBack(field.value(), labels.language(), today), List.of());
  }

  public boolean isDate() {
    return readBack != null;
  }

  /** Whether it needs the form's whole width. */
  public boolean isWide() {
    return List.of("textarea", "checks").contains(field.type());
  }

  boolean isInUse() {
    return !field.fault().isEmpty() || field.values().stream().anyMatch(value -> !value.isBlank());
  }
}
