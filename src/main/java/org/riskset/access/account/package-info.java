/** People, tokens, sessions, and signing in with a password. */
@NullMarked
package org.riskset.access.account;

import org.jspecify.annotations.NullMarked;
