/** SAS transport files, as SAS's technical paper TS-140 describes them. */
@NullMarked
package org.riskset.format.xpt;

import org.jspecify.annotations.NullMarked;
