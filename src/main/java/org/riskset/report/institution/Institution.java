package org.riskset.report.institution;

import org.jspecify.annotations.Nullable;

/**
 * The name and logo of the institution that runs the server, as they were set at one time.
 *
 * @param key what an edition stores in order to keep them; 0 if none has ever been set
 * @param name empty if there is none
 */
public record Institution(int key, String name, @Nullable Logo logo) {
  public static final Institution NONE = new Institution(0, "", null);
}
