/** Pages that record and show patients. */
@NullMarked
package org.riskset.web.patient;

import org.jspecify.annotations.NullMarked;
