/** The controls in which the staff type dates, values and identifiers, and the form for events. */
@NullMarked
package org.riskset.web.entry;

import org.jspecify.annotations.NullMarked;
