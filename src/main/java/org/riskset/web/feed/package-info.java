/** Pages for a cohort's feeds, their runs and their files. */
@NullMarked
package org.riskset.web.feed;

import org.jspecify.annotations.NullMarked;
