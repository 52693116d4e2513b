/** The parameter {@code adjust}: curves of groups that are weighted to resemble one another. */
@NullMarked
package org.riskset.method.adjust;

import org.jspecify.annotations.NullMarked;
