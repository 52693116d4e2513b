/** Reads dates and numbers by what their whole column shows. */
@NullMarked
package org.riskset.format.column;

import org.jspecify.annotations.NullMarked;
