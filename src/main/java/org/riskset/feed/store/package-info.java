/** Feeds, their runs and their files in the database. */
@NullMarked
package org.riskset.feed.store;

import org.jspecify.annotations.NullMarked;
