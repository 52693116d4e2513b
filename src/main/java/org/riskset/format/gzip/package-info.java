/** Files compressed with gzip. */
@NullMarked
package org.riskset.format.gzip;

import org.jspecify.annotations.NullMarked;
