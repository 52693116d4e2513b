/** The append-only log in PostgreSQL, and the rows stored with it. */
@NullMarked
package org.riskset.log;

import org.jspecify.annotations.NullMarked;
