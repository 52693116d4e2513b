/**
 * Proposes a mapping and a definition from a file's values and names. What the file cannot tell is
 * asked, and is left out of the mapping until it is answered.
 */
@NullMarked
package org.riskset.intake.propose;

import org.jspecify.annotations.NullMarked;
