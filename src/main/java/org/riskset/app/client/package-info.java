/** The commands that call a running service. */
@NullMarked
package org.riskset.app.client;

import org.jspecify.annotations.NullMarked;
