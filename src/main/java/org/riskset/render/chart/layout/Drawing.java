package org.riskset.render.chart.layout;

import java.util.List;
import org.riskset.render.svg.Svg;

/** A chart that is ready to be laid out at any width. */
public interface Drawing {
  /** Draws it, and returns the height at which it ends. */
  double draw(Svg svg);

  /** The values that a page reads out. A chart that prints all its figures needs none. */
  default Readout readout() {
    return new Readout(List.of(), List.of(), "");
  }
}
