/** The mail that announces an edition. */
@NullMarked
package org.riskset.report.notice;

import org.jspecify.annotations.NullMarked;
