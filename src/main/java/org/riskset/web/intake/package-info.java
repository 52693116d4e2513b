/** Pages that import a file. */
@NullMarked
package org.riskset.web.intake;

import org.jspecify.annotations.NullMarked;
