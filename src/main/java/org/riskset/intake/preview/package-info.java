/** Previews a file before it is imported: its columns, a proposal, its questions and a dry run. */
@NullMarked
package org.riskset.intake.preview;

import org.jspecify.annotations.NullMarked;
