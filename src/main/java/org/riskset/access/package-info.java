/** Who is calling, and what they may do. */
@NullMarked
package org.riskset.access;

import org.jspecify.annotations.NullMarked;
