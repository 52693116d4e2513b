/** The tables of a web page, which many hospital systems save under the name xls. */
@NullMarked
package org.riskset.format.html;

import org.jspecify.annotations.NullMarked;
