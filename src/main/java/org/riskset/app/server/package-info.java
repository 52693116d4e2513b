/** Starts and stops the service, with or without the sample cohorts. */
@NullMarked
package org.riskset.app.server;

import org.jspecify.annotations.NullMarked;
