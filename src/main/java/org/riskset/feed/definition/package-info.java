/** A feed's settings, and the rules for them. */
@NullMarked
package org.riskset.feed.definition;

import org.jspecify.annotations.NullMarked;
