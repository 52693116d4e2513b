/** Pages for the list of cohorts, their dashboards and their maps. */
@NullMarked
package org.riskset.web.dashboard;

import org.jspecify.annotations.NullMarked;
