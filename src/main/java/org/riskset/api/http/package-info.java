/** Reads the API's requests, and turns refusals into responses. */
@NullMarked
package org.riskset.api.http;

import org.jspecify.annotations.NullMarked;
