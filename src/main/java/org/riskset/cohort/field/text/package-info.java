/** The field type {@code text}: free text, which staff see and analyses do not. */
@NullMarked
package org.riskset.cohort.field.text;

import org.jspecify.annotations.NullMarked;
