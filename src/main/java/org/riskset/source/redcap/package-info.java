/** Exports a project's records through REDCap's API. */
@NullMarked
package org.riskset.source.redcap;

import org.jspecify.annotations.NullMarked;
