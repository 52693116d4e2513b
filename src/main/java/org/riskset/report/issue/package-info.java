/** Builds, stores and opens editions. */
@NullMarked
package org.riskset.report.issue;

import org.jspecify.annotations.NullMarked;
