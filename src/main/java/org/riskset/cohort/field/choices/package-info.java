/** The field type {@code choices}: any number of some levels. */
@NullMarked
package org.riskset.cohort.field.choices;

import org.jspecify.annotations.NullMarked;
