/** The catalogue's regression models, which are refitted on the maintained distinct rows. */
@NullMarked
package org.riskset.analysis.models;

import org.jspecify.annotations.NullMarked;
