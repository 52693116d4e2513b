/** The e-mails that announce editions. */
@NullMarked
package org.riskset.report.notice;

import org.jspecify.annotations.NullMarked;
