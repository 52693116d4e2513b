/**
 * Reports: their definitions, their frozen editions, and the schedule that issues and announces
 * them.
 */
@NullMarked
package org.riskset.report.edition;

import org.jspecify.annotations.NullMarked;
