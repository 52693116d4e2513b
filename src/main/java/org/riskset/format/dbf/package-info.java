/** dBase and FoxPro tables, as DATASUS and Epi Info write them. */
@NullMarked
package org.riskset.format.dbf;

import org.jspecify.annotations.NullMarked;
