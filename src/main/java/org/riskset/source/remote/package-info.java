/** What the clients of REDCap and FHIR share: allowed addresses, time limits and retries. */
@NullMarked
package org.riskset.source.remote;

import org.jspecify.annotations.NullMarked;
