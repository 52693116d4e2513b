/** OpenDocument spreadsheets, as LibreOffice saves them. */
@NullMarked
package org.riskset.format.ods;

import org.jspecify.annotations.NullMarked;
