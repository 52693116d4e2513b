/** Validates events, and appends them in one transaction. */
@NullMarked
package org.riskset.log.append;

import org.jspecify.annotations.NullMarked;
