/** The HTTP API. It reads requests and writes responses, and holds no rules or calculations. */
@NullMarked
package org.riskset.api;

import org.jspecify.annotations.NullMarked;
