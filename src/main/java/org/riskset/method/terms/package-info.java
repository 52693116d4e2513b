/**
 * What Cox's and Fine and Gray's models share beyond their terms: effects that change with time,
 * and clusters.
 */
@NullMarked
package org.riskset.method.terms;

import org.jspecify.annotations.NullMarked;
