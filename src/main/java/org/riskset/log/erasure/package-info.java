/** Erases a patient, and keeps that so after a restore. */
@NullMarked
package org.riskset.log.erasure;

import org.jspecify.annotations.NullMarked;
