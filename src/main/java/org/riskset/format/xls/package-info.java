/** The binary workbooks of Excel 97 to 2003. */
@NullMarked
package org.riskset.format.xls;

import org.jspecify.annotations.NullMarked;
