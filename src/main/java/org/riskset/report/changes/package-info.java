/** Works out why an edition's numbers differ from the last one's. */
@NullMarked
package org.riskset.report.changes;

import org.jspecify.annotations.NullMarked;
