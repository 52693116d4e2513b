/** The R script that gives an answer's numbers from an exported file. */
@NullMarked
package org.riskset.report.r;

import org.jspecify.annotations.NullMarked;
