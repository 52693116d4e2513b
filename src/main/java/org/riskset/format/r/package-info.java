/** R's own files, which are recognised only to be refused. */
@NullMarked
package org.riskset.format.r;

import org.jspecify.annotations.NullMarked;
