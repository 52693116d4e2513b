/** SQL helpers, the schema's version, and the database's faults. */
@NullMarked
package org.riskset.db;

import org.jspecify.annotations.NullMarked;
