/** An answer as a file, as formatted tables, or as sentences. */
@NullMarked
package org.riskset.render.text;

import org.jspecify.annotations.NullMarked;
