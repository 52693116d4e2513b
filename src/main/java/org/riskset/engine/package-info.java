/** The catalogue of analyses, and the service that answers and masks them. */
@NullMarked
package org.riskset.engine;

import org.jspecify.annotations.NullMarked;
