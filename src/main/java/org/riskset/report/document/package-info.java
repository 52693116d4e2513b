/** Lays out an edition once, and writes it as HTML, PDF or a workbook. */
@NullMarked
package org.riskset.report.document;

import org.jspecify.annotations.NullMarked;
