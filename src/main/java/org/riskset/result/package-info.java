/**
 * What every result is made of: totals, groups, tables and warnings, and the mask for small counts.
 */
@NullMarked
package org.riskset.result;

import org.jspecify.annotations.NullMarked;
