/** The results, and the parts of results, that several models share. */
@NullMarked
package org.riskset.method.model.result;

import org.jspecify.annotations.NullMarked;
