package org.riskset.cohort.field;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something known of a patient, which may change over time. */
public sealed interface Covariate {
  String name();

  @Nullable String label();

  /** A recorded number. */
  record Quantity(String name, @Nullable String label, @Nullable Double min, @Nullable Double max)
      implements Covariate {}

  /** A recorded level. The first is the reference. */
  record Category(String name, @Nullable String label, Levels levels) implements Covariate {}

  /** One that is worked out from another, and never recorded. */
  sealed interface Derived extends Covariate {
    String of();
  }

  /**
   * A category cut from a number, or from the origin date, whose cuts are then days since 1970. A
   * value equal to a cut falls in the lower band unless the bands are closed on the left.
   */
  record Band(
      String name,
      @Nullable String label,
      String of,
      List<Double> cuts,
      Levels levels,
      boolean closedLeft)
      implements Derived {
    public static final String ORIGIN = "origin";
  }

  /** Another covariate's value at entry, held fixed. */
  record Baseline(String name, @Nullable String label, String of) implements Derived {}
}
