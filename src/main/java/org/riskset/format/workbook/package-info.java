/** What every spreadsheet format has: sheets of typed cells, number styles and merged ranges. */
@NullMarked
package org.riskset.format.workbook;

import org.jspecify.annotations.NullMarked;
