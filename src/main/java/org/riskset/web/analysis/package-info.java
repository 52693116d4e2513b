/** Pages for analyses and dashboards. */
@NullMarked
package org.riskset.web.analysis;

import org.jspecify.annotations.NullMarked;
