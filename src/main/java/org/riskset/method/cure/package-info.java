/** The cure models, their tests, and Beran's curve. */
@NullMarked
package org.riskset.method.cure;

import org.jspecify.annotations.NullMarked;
