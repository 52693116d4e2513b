/** An edition as it is printed: its first page, blocks, figures and tables, and their measures. */
@NullMarked
package org.riskset.report.document;

import org.jspecify.annotations.NullMarked;
