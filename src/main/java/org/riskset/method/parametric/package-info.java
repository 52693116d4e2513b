/** The parametric models, and what is worked out from them. */
@NullMarked
package org.riskset.method.parametric;

import org.jspecify.annotations.NullMarked;
