/** An edition for a reader: laid out once, then written as HTML, as PDF or as a workbook. */
@NullMarked
package org.riskset.report.document;

import org.jspecify.annotations.NullMarked;
