package org.riskset.method.contrast;

import org.jspecify.annotations.Nullable;
import org.riskset.method.curve.CurveRow;

/** A row of a curve that may be compared with the first group's. */
public interface ContrastedRow extends CurveRow {
  @Nullable Contrast contrast();
}
