/** The share of patients in each state over time, and the moves between states. */
@NullMarked
package org.riskset.method.states;

import org.jspecify.annotations.NullMarked;
