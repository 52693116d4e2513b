/** Draws curves against time, with the numbers at risk. */
@NullMarked
package org.riskset.render.chart.curve;

import org.jspecify.annotations.NullMarked;
