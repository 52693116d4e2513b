/** What every page uses: the request, forms, errors and the browser's security. */
@NullMarked
package org.riskset.web.shared;

import org.jspecify.annotations.NullMarked;
