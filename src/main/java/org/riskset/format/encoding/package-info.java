/** Finds how a file's text is encoded. */
@NullMarked
package org.riskset.format.encoding;

import org.jspecify.annotations.NullMarked;
