/** Tries the systems that Riskset relies on, and changes nothing. */
@NullMarked
package org.riskset.check;

import org.jspecify.annotations.NullMarked;
