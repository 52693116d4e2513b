/** Admits or refuses each request. */
@NullMarked
package org.riskset.access.http;

import org.jspecify.annotations.NullMarked;
