/** The compressed dBase tables that DATASUS publishes. */
@NullMarked
package org.riskset.format.dbc;

import org.jspecify.annotations.NullMarked;
