/** The times at which reports are issued and feeds run. */
@NullMarked
package org.riskset.schedule;

import org.jspecify.annotations.NullMarked;
