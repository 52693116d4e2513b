/** The log's tables and their rows. */
@NullMarked
package org.riskset.log.store;

import org.jspecify.annotations.NullMarked;
