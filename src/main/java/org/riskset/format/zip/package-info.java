/** Zip archives, which are also the container of xlsx and ods. */
@NullMarked
package org.riskset.format.zip;

import org.jspecify.annotations.NullMarked;
