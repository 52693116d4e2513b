/** The parameters of a bootstrap, for the analyses whose errors come from one. */
@NullMarked
package org.riskset.method.resampling;

import org.jspecify.annotations.NullMarked;
