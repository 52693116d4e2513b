/** An edition as a file: HTML, PDF, Word or a workbook. */
@NullMarked
package org.riskset.report.output;

import org.jspecify.annotations.NullMarked;
