package org.riskset.cohort.field;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A property of a patient, which may change over time. It is either recorded or derived. */
public sealed interface Covariate permits RecordedCovariate, Covariate.Derived {
  String name();

  @Nullable String label();

  /** A recorded covariate that analyses treat as a number. */
  non-sealed interface Quantity extends RecordedCovariate {}

  /** A recorded covariate that analyses treat as a category. The first level is the reference. */
  non-sealed interface Category extends RecordedCovariate {
    Levels levels();
  }

  /** A covariate that is calculated from another, and never recorded. */
  sealed interface Derived extends Covariate {
    String of();
  }

  /**
   * A category made by cutting a number or the origin date. Cuts of the origin are days since 1970.
   * A value equal to a cut falls in the lower band unless the bands are closed on the left.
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
