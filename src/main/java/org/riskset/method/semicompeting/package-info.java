/** A non-terminal event that death can forestall, under Clayton's copula. */
@NullMarked
package org.riskset.method.semicompeting;

import org.jspecify.annotations.NullMarked;
