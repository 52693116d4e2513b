package org.riskset.cohort.field;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@code type} that a definition can give a covariate. It reads and writes the covariate's
 * declaration. The covariate that it returns handles the values: see {@link RecordedCovariate}.
 *
 * @param <C> the class of the covariates of this type
 */
public interface FieldType<C extends Covariate> {
  /** The name in the API and in the log. It must never change. */
  String name();

  Class<C> covariateClass();

  /** What a declaration may hold besides {@code name}, {@code type} and {@code label}. */
  List<Setting> settings();

  C read(String name, @Nullable String label, Setting.Reader settings);

  /** Writes every setting, so that {@link #read} returns an equal covariate. */
  void write(C covariate, Setting.Writer settings);
}
