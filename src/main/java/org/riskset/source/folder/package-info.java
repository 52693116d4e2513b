/** Finds the finished files in a folder that another system writes to. */
@NullMarked
package org.riskset.source.folder;

import org.jspecify.annotations.NullMarked;
