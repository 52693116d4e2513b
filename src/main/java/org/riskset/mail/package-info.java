/** Sends mail by SMTP, and tells why it could not. */
@NullMarked
package org.riskset.mail;

import org.jspecify.annotations.NullMarked;
