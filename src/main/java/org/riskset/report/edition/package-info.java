/** An issued edition, which never changes, and its stored form. */
@NullMarked
package org.riskset.report.edition;

import org.jspecify.annotations.NullMarked;
