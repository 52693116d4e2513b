/** What an edition's document says, and in what order. */
@NullMarked
package org.riskset.report.layout;

import org.jspecify.annotations.NullMarked;
