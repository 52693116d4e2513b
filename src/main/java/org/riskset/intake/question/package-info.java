/** What is asked about a file, and what the answers do to its mapping. */
@NullMarked
package org.riskset.intake.question;

import org.jspecify.annotations.NullMarked;
