/**
 * The staff's work across a cohort: searching, what is due, open queries, and changes to records.
 */
@NullMarked
package org.riskset.ward;

import org.jspecify.annotations.NullMarked;
