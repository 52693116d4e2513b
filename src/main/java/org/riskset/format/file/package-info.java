/** The interfaces that a file format implements. */
@NullMarked
package org.riskset.format.file;

import org.jspecify.annotations.NullMarked;
