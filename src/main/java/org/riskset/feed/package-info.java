/** Imports that run on a schedule: what callers may do with them. */
@NullMarked
package org.riskset.feed;

import org.jspecify.annotations.NullMarked;
