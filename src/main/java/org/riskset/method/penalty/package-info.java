/** Lasso and ridge penalties, as the models that take them are asked for and read out. */
@NullMarked
package org.riskset.method.penalty;

import org.jspecify.annotations.NullMarked;
