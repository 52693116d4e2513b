package org.riskset.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.riskset.access.Role;
import org.riskset.access.Secrets;
import org.riskset.app.client.ApiClient;
import org.riskset.app.host.DataFolder;
import org.riskset.base.Words;
import org.riskset.db.PrivateFiles;
import org.riskset.json.Json;

/** The demo's people, one for each role below admin. Each gets a random password. */
enum DemoAccount {
  NURSE(Role.RECORDER),
  ANALYST(Role.ANALYST),
  VIEWER(Role.VIEWER);

  private static final int PASSWORD_LENGTH = 20;

  private final Role role;

  DemoAccount(Role role) {
    this.role = role;
  }

  /**
   * Creates the account unless its name is taken, and returns a line on how to sign in. As with the
   * first administrator, the password goes into a private file and is never printed.
   */
  String createOnce(ApiClient api, Path folder, List<String> cohorts) {
    String name = Words.of(this);
    Path file = folder.resolve(name + "-password");
    if (!isTaken(api, "users", name) && !isTaken(api, "tokens", name)) {
      String password = Secrets.random().substring(0, PASSWORD_LENGTH);
      try {
        PrivateFiles.replace(file, out -> out.write((password + "\n").getBytes(UTF_8)));
      } catch (IOException failure) {
        throw DataFolder.unusable(folder, failure);
      }
      ObjectNode user =
          Json.object().put("name", name).put("password", password).put("role", Words.of(role));
      cohorts.forEach(user.putArray("cohorts")::add);
      api.post("users", user.toString().getBytes(UTF_8));
    }
    return Files.exists(file)
        ? "as %s (role: %s); the first password is in %s".formatted(name, Words.of(role), file)
        : "the name %s is already in use, and the demo has no password for it".formatted(name);
  }

  private static boolean isTaken(ApiClient api, String list, String name) {
    return api.find(list).orElseThrow().path(list).findValuesAsText("name").stream()
        .anyMatch(taken -> taken.strip().equalsIgnoreCase(name));
  }
}
