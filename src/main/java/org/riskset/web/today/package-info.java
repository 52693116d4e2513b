/** Pages that list patients: today's work, the search and the ward round. */
@NullMarked
package org.riskset.web.today;

import org.jspecify.annotations.NullMarked;
