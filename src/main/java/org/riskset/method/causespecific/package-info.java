/** A profile's absolute risk, from a Cox model for the event and one for the competing outcomes. */
@NullMarked
package org.riskset.method.causespecific;

import org.jspecify.annotations.NullMarked;
