/**
 * Writes a statistical file's stored numbers as the numbers, dates and times that they stand for.
 */
@NullMarked
package org.riskset.format.dataset.display;

import org.jspecify.annotations.NullMarked;
