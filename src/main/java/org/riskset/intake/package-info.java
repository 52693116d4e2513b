/** A file and a mapping as events. */
@NullMarked
package org.riskset.intake;

import org.jspecify.annotations.NullMarked;
