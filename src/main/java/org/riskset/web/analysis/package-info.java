/** Pages for analyses. */
@NullMarked
package org.riskset.web.analysis;

import org.jspecify.annotations.NullMarked;
