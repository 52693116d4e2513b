/** The name and logo that head each edition. */
@NullMarked
package org.riskset.report.institution;

import org.jspecify.annotations.NullMarked;
