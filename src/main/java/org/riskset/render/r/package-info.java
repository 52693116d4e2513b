/** The R script that gives an answer's numbers from an exported file. */
@NullMarked
package org.riskset.render.r;

import org.jspecify.annotations.NullMarked;
