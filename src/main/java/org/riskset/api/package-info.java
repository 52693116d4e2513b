/** HTTP in and out for programs. No rules and no arithmetic. */
@NullMarked
package org.riskset.api;

import org.jspecify.annotations.NullMarked;
