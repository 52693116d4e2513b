/** What the service takes from its machine: an address, a data folder and a token. */
@NullMarked
package org.riskset.app.host;

import org.jspecify.annotations.NullMarked;
