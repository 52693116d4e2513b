package org.riskset.cohort.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The recorded covariates that a visit asks for, in order, and those that it must have. */
public record VisitForm(
    String name, @Nullable String label, List<String> fields, List<String> required) {
  public String title() {
    return label == null ? name : label;
  }
}
