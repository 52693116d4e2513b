/** Pages for people, in Qute and htmx. They call the same code as the API, and hold no rules. */
@NullMarked
package org.riskset.web;

import org.jspecify.annotations.NullMarked;
