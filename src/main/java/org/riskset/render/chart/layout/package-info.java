/** What the kinds of chart share: their words, legends, small multiples and the values read out. */
@NullMarked
package org.riskset.render.chart.layout;

import org.jspecify.annotations.NullMarked;
