/** What a cohort records, and which outcomes count as the event. */
@NullMarked
package org.riskset.cohort.definition;

import org.jspecify.annotations.NullMarked;
