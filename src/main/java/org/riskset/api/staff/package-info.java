/**
 * Routes for the staff's work: finding patients, mending their records, visits, notes and queries.
 */
@NullMarked
package org.riskset.api.staff;

import org.jspecify.annotations.NullMarked;
