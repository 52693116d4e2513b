/** The Fine-Gray model, with its checks and predictions. */
@NullMarked
package org.riskset.method.finegray;

import org.jspecify.annotations.NullMarked;
