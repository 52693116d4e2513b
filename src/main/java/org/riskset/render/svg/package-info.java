/** What every drawing is made with: shapes, axes, measured text, and the conversion to PNG. */
@NullMarked
package org.riskset.render.svg;

import org.jspecify.annotations.NullMarked;
