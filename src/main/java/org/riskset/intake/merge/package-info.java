/** Compares a patient's facts in a file with those recorded. */
@NullMarked
package org.riskset.intake.merge;

import org.jspecify.annotations.NullMarked;
