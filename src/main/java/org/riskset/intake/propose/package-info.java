/**
 * Proposes a mapping and a definition from a file's values and column names. It asks about what the
 * file does not show, and leaves that out of the mapping until it is answered.
 */
@NullMarked
package org.riskset.intake.propose;

import org.jspecify.annotations.NullMarked;
