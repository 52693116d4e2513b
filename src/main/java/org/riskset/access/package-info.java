/** Who a caller is, and what their role allows. */
@NullMarked
package org.riskset.access;

import org.jspecify.annotations.NullMarked;
