/** Pages that define a cohort. */
@NullMarked
package org.riskset.web.cohort;

import org.jspecify.annotations.NullMarked;
