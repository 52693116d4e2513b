/** Reads and writes definitions and events as JSON. */
@NullMarked
package org.riskset.json;

import org.jspecify.annotations.NullMarked;
