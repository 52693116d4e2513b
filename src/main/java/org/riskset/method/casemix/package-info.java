/** The values that a set of patients have, for a model that predicts for each of them. */
@NullMarked
package org.riskset.method.casemix;

import org.jspecify.annotations.NullMarked;
