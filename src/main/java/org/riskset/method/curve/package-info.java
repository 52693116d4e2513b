/** What the analyses of curves share. */
@NullMarked
package org.riskset.method.curve;

import org.jspecify.annotations.NullMarked;
