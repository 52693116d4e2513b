/**
 * The cells of an xlsx workbook, Transitional or Strict (ECMA-376), read as a stream. Parts and
 * elements are matched by their local names, which the two forms share.
 */
@NullMarked
package org.riskset.intake.xlsx;

import org.jspecify.annotations.NullMarked;
