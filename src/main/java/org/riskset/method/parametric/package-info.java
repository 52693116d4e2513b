/** The parametric models, with their checks and predictions. */
@NullMarked
package org.riskset.method.parametric;

import org.jspecify.annotations.NullMarked;
