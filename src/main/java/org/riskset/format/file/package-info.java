/** The interfaces that a file format implements, and the limits that it keeps to. */
@NullMarked
package org.riskset.format.file;

import org.jspecify.annotations.NullMarked;
