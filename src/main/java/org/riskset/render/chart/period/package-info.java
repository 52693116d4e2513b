/** Draws counts and rates by calendar period. */
@NullMarked
package org.riskset.render.chart.period;

import org.jspecify.annotations.NullMarked;
