/** Erases patients, and repeats the erasures after a restore. */
@NullMarked
package org.riskset.log.erasure;

import org.jspecify.annotations.NullMarked;
