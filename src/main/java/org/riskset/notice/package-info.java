/** The queue of e-mails that link to a page, and their sender. */
@NullMarked
package org.riskset.notice;

import org.jspecify.annotations.NullMarked;
