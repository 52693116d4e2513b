/** The command line, and the commands that work on the database itself. */
@NullMarked
package org.riskset.app.cli;

import org.jspecify.annotations.NullMarked;
