/** What an analysis is: its parameters, the data that it may ask for, and its answer. */
@NullMarked
package org.riskset.analysis;

import org.jspecify.annotations.NullMarked;
