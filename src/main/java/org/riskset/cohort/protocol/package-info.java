/**
 * What a cohort's definition tells its staff: identifiers, guidance on fields, forms and visits.
 */
@NullMarked
package org.riskset.cohort.protocol;

import org.jspecify.annotations.NullMarked;
