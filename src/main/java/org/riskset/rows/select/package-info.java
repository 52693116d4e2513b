/** Chooses the rows that a question is about. */
@NullMarked
package org.riskset.rows.select;

import org.jspecify.annotations.NullMarked;
