/** Pages that enrol, show and mend one patient's record. */
@NullMarked
package org.riskset.web.patient;

import org.jspecify.annotations.NullMarked;
