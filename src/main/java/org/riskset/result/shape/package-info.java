/**
 * How a result's records map to JSON: the annotations, the fields that they give, and the reader.
 */
@NullMarked
package org.riskset.result.shape;

import org.jspecify.annotations.NullMarked;
