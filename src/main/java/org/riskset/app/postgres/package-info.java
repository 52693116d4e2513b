/** Runs the embedded PostgreSQL, or reaches an external one. */
@NullMarked
package org.riskset.app.postgres;

import org.jspecify.annotations.NullMarked;
