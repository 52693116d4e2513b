/** Each cohort's in-memory state, kept level with the log. */
@NullMarked
package org.riskset.live;

import org.jspecify.annotations.NullMarked;
