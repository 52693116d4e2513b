package org.riskset.format.dataset;

import java.util.List;
import org.riskset.format.dataset.display.Display;

/**
 * One column, as its file declares it.
 *
 * @param precision the binary digits that a number keeps, or {@link #TEXT}
 */
public record Variable(
    RawText name,
    RawText label,
    int precision,
    Display display,
    MissingCodes missing,
    List<ValueLabels> valueLabels) {
  public static final int TEXT = 0;
  public static final int FLOAT = 24;
  public static final int DOUBLE = 53;

  boolean isText() {
    return precision == TEXT;
  }
}
