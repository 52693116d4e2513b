/** Routes for feeds, their sources and their runs. */
@NullMarked
package org.riskset.api.feed;

import org.jspecify.annotations.NullMarked;
