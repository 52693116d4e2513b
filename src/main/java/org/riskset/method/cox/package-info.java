/** The Cox model, with its checks and predictions. */
@NullMarked
package org.riskset.method.cox;

import org.jspecify.annotations.NullMarked;
