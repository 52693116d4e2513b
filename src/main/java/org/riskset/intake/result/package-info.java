/** What an import tells its user: counts, problems and examples. */
@NullMarked
package org.riskset.intake.result;

import org.jspecify.annotations.NullMarked;
