/**
 * Answers as SVG. A chart is drawn from an answer's JSON, so it shows nothing that was withheld.
 */
@NullMarked
package org.riskset.render.chart;

import org.jspecify.annotations.NullMarked;
