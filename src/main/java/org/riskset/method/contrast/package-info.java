/** The parameter {@code contrast}: each group's difference and ratio to the first. */
@NullMarked
package org.riskset.method.contrast;

import org.jspecify.annotations.NullMarked;
