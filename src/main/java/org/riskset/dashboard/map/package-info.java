/** The maps that admins have given for a cohort's categories. */
@NullMarked
package org.riskset.dashboard.map;

import org.jspecify.annotations.NullMarked;
