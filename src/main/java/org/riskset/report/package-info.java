/** An answer for a reader: as a file, as tables in a language, or in a sentence. */
@NullMarked
package org.riskset.report;

import org.jspecify.annotations.NullMarked;
