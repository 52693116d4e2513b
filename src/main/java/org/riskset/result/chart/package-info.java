/** What a chart shows, apart from how it is drawn. */
@NullMarked
package org.riskset.result.chart;

import org.jspecify.annotations.NullMarked;
