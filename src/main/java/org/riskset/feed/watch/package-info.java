/** Tells when a feed's data may be stale or incomplete, and mails its owner. */
@NullMarked
package org.riskset.feed.watch;

import org.jspecify.annotations.NullMarked;
