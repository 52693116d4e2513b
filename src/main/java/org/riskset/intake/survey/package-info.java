/** What the first pass over a mapped file counts and remembers about its cells. */
@NullMarked
package org.riskset.intake.survey;

import org.jspecify.annotations.NullMarked;
