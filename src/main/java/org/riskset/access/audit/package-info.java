/** The access record, and the reads that it records. */
@NullMarked
package org.riskset.access.audit;

import org.jspecify.annotations.NullMarked;
