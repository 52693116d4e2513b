/** Opens a file of any format as a table, or writes one. */
@NullMarked
package org.riskset.format.table;

import org.jspecify.annotations.NullMarked;
