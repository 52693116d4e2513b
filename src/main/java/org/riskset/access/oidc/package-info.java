/** Sign-in through an OpenID Connect provider. */
@NullMarked
package org.riskset.access.oidc;

import org.jspecify.annotations.NullMarked;
