/** What a file's columns hold, and how their values relate: the evidence for a proposal. */
@NullMarked
package org.riskset.intake.profile;

import org.jspecify.annotations.NullMarked;
