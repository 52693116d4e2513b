package org.riskset.cohort.field;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.formula.Expression;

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

  /** A recorded list of levels. Analyses see a {@link Ticked} for each level in its place. */
  non-sealed interface Choices extends RecordedCovariate {
    Levels levels();
  }

  /**
   * A recorded field that only the staff see. It is stored beside the log, where an erasure removes
   * it, and a timeline holds nothing of it.
   */
  non-sealed interface StaffOnly extends RecordedCovariate {
    @Override
    default void checkSettings() {}

    @Override
    default void checkAmendment(RecordedCovariate amended) {}

    @Override
    default double code(Value value) {
      return Double.NaN;
    }

    @Override
    default Value decode(double code) {
      return Value.UNKNOWN;
    }
  }

  /** A covariate that is calculated from others, and never recorded. */
  sealed interface Derived extends Covariate {
    /** The names that it reads, once for each time that it does. */
    List<String> inputs();
  }

  /** A number that is calculated from the current values of other covariates. */
  record Formula(String name, @Nullable String label, String text, Expression expression)
      implements Derived {
    @Override
    public List<String> inputs() {
      return expression.inputs();
    }
  }

  /**
   * Whether a {@link Choices} has one of its levels. It is not declared, but follows from the
   * level.
   */
  record Ticked(String of, String level, int index) implements Derived {
    public static final Levels NO_AND_YES = new Levels(List.of("no", "yes"));

    @Override
    public String name() {
      return of + "_" + level;
    }

    @Override
    public @Nullable String label() {
      return null;
    }

    @Override
    public List<String> inputs() {
      return List.of(of);
    }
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

    @Override
    public List<String> inputs() {
      return List.of(of);
    }
  }

  /** Another covariate's value at entry, held fixed. */
  record Baseline(String name, @Nullable String label, String of) implements Derived {
    @Override
    public List<String> inputs() {
      return List.of(of);
    }
  }
}
