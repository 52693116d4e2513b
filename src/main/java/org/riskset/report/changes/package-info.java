/** Explains why an edition's numbers differ from the previous edition's. */
@NullMarked
package org.riskset.report.changes;

import org.jspecify.annotations.NullMarked;
