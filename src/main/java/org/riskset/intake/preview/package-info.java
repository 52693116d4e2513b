/** What a file alone suggests: its columns, a definition, a mapping, and what must be asked. */
@NullMarked
package org.riskset.intake.preview;

import org.jspecify.annotations.NullMarked;
