/** Maps: a GeoJSON file as simplified outlines, and an answer's groups drawn on them. */
@NullMarked
package org.riskset.render.map;

import org.jspecify.annotations.NullMarked;
