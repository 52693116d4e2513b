/** Runs, tries and retracts imports. */
@NullMarked
package org.riskset.intake.run;

import org.jspecify.annotations.NullMarked;
