/** Start-up: the command line, the embedded PostgreSQL and the sample cohorts. */
@NullMarked
package org.riskset.app;

import org.jspecify.annotations.NullMarked;
