/**
 * The staff's writes that are not events of follow-up: identifiers, notes, renamings and mergers.
 */
@NullMarked
package org.riskset.log.staff;

import org.jspecify.annotations.NullMarked;
