/** SPSS system files, as the GNU PSPP Developers Guide describes them. */
@NullMarked
package org.riskset.format.sav;

import org.jspecify.annotations.NullMarked;
