/** What makes a definition or an event valid. */
@NullMarked
package org.riskset.cohort.rules;

import org.jspecify.annotations.NullMarked;
