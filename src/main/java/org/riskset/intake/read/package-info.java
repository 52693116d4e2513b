/** Reads each patient's facts from a mapped file. */
@NullMarked
package org.riskset.intake.read;

import org.jspecify.annotations.NullMarked;
