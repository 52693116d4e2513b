/** Which column of a file means what. */
@NullMarked
package org.riskset.intake.mapping;

import org.jspecify.annotations.NullMarked;
