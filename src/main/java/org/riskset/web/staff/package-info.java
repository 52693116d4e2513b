/** What the staff's pages share: how they name patients and values, and how they save. */
@NullMarked
package org.riskset.web.staff;

import org.jspecify.annotations.NullMarked;
