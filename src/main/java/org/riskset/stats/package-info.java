/**
 * Survival estimators, usable as a library. They take primitive arrays, return immutable results,
 * and do no input or output.
 *
 * <p>Start with {@link org.riskset.stats.SurvivalRows}. Curves and tests read a {@link
 * org.riskset.stats.RiskTable} built from the rows, and models read the rows themselves.
 *
 * <p>These conventions hold here and in the subpackages. Times may be in any one unit, and results
 * use that unit. Indexes start at 0. No argument may be null. A number that cannot be estimated is
 * NaN, and a test that does not exist is null. The caller must keep each argument in its documented
 * range: a method checks only what its {@code @throws} clause lists.
 */
@NullMarked
package org.riskset.stats;

import org.jspecify.annotations.NullMarked;
