/** Reads any of REDCap's exports as its raw export: with variable names and codes. */
@NullMarked
package org.riskset.format.redcap;

import org.jspecify.annotations.NullMarked;
