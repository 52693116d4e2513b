/** Draws charts as SVG. A result is masked before it is charted. */
@NullMarked
package org.riskset.render.chart;

import org.jspecify.annotations.NullMarked;
