/** Pages for reports and their editions. */
@NullMarked
package org.riskset.web.report;

import org.jspecify.annotations.NullMarked;
