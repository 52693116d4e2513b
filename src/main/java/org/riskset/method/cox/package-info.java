/** The Cox model, and what is worked out from it. */
@NullMarked
package org.riskset.method.cox;

import org.jspecify.annotations.NullMarked;
