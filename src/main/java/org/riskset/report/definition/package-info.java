/** Reports, their sections and their schedules. */
@NullMarked
package org.riskset.report.definition;

import org.jspecify.annotations.NullMarked;
