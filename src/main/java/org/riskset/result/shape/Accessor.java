package org.riskset.result.shape;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A reference to a record's component, such as {@code Row::patients}. The compiler checks it, and
 * it also gives the component's name.
 */
@FunctionalInterface
public interface Accessor<R, T> extends Serializable {
  @Nullable T of(R record);

  default String name() {
    return AccessorNames.of(this);
  }
}
