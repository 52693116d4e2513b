/** Each cohort's in-memory state, kept up to date with the log. */
@NullMarked
package org.riskset.live;

import org.jspecify.annotations.NullMarked;
