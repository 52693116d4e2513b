/** The operator's settings, and what all calls to other systems share. */
@NullMarked
package org.riskset.outside;

import org.jspecify.annotations.NullMarked;
