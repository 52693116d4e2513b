/** What the analyses that fit a model share. */
@NullMarked
package org.riskset.method.model;

import org.jspecify.annotations.NullMarked;
