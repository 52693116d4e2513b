/** The places from which feeds fetch files, as the operator has declared them. */
@NullMarked
package org.riskset.source;

import org.jspecify.annotations.NullMarked;
