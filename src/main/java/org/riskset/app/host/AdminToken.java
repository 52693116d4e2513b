package org.riskset.app.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;

/**
 * The administrator's bearer token.
 *
 * @param file where it is kept, unless it came from the environment
 */
public record AdminToken(String value, @Nullable Path file) {
  static final String VARIABLE = "RISKSET_ADMIN_TOKEN";
  private static final int SHORTEST = 16;

  /**
   * Reads the token from the environment, or else from the data folder, where the first start
   * generates it.
   */
  public static AdminToken of(Map<String, String> environment, DataFolder folder)
      throws IOException {
    String given = environment.get(VARIABLE);
    Path file = folder.path().resolve("admin-token");
    AdminToken token =
        given == null
            ? new AdminToken(PrivateFiles.secret(file), file)
            : new AdminToken(given.strip(), null);
    if (token.value.length() < SHORTEST || !token.value.matches("\\p{Graph}+")) {
      throw Refusal.invalid(
          "The admin token in %s needs %d or more ASCII characters, and no spaces. Change it, or remove it to have one generated.",
          token.place(), SHORTEST);
    }
    return token;
  }

  public String place() {
    return file == null ? VARIABLE : file.toString();
  }

  /** Returns a shell expression that expands to the token between double quotes. */
  public String inShell() {
    return file == null ? "$" + VARIABLE : "$(cat " + Shell.quote(file.toString()) + ")";
  }

  @Override
  public String toString() {
    return "AdminToken in " + place();
  }
}
