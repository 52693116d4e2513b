/** Headline figures with their changes and trends, worked out from answers alone. */
@NullMarked
package org.riskset.render.figure;

import org.jspecify.annotations.NullMarked;
