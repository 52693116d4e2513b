/** What a REDCap project's data dictionary and instruments add to a proposal. */
@NullMarked
package org.riskset.intake.redcap;

import org.jspecify.annotations.NullMarked;
