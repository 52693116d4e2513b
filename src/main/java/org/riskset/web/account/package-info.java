/** Pages for signing in, and for administrators. */
@NullMarked
package org.riskset.web.account;

import org.jspecify.annotations.NullMarked;
