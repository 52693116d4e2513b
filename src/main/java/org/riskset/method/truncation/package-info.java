/** Patients who are known only because their event came by a limit. */
@NullMarked
package org.riskset.method.truncation;

import org.jspecify.annotations.NullMarked;
