/** Cumulative incidence, and the tests that compare it. */
@NullMarked
package org.riskset.method.incidence;

import org.jspecify.annotations.NullMarked;
