/** An answer's tables, warnings and small counts. */
@NullMarked
package org.riskset.result;

import org.jspecify.annotations.NullMarked;
