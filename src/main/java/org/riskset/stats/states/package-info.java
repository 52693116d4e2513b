/** Estimators for patients who move between states, with weights and jackknife errors. */
@NullMarked
package org.riskset.stats.states;

import org.jspecify.annotations.NullMarked;
