/** What every page uses: the request, forms, errors and browser security. */
@NullMarked
package org.riskset.web.shared;

import org.jspecify.annotations.NullMarked;
