/** Reads the API's requests, and words its refusals. */
@NullMarked
package org.riskset.api.http;

import org.jspecify.annotations.NullMarked;
