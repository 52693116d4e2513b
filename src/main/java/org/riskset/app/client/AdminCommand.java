package org.riskset.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.riskset.access.Secrets;
import org.riskset.app.host.Address;
import org.riskset.app.host.DataFolder;
import org.riskset.app.host.ServerOptions;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;
import org.riskset.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code riskset admin}. */
@Command(
    name = "admin",
    description = "Make someone an administrator of the running server, with a new password.")
public final class AdminCommand implements Callable<Integer> {
  private static final String FIRST = "admin";
  private static final int PASSWORD_LENGTH = 20;

  @Parameters(index = "0", paramLabel = "NAME", description = "An existing person, or a new one.")
  private String name = "";

  @Mixin private ServerOptions server = new ServerOptions();

  @Override
  public Integer call() {
    String token = System.getenv("RISKSET_ADMIN_TOKEN");
    token =
        token != null
            ? token
            : new String(ClientOptions.read(server.data.resolve("admin-token")), UTF_8).strip();
    ApiClient api = new ApiClient(Address.of(server.host, server.port).url(), token);
    String password = password();
    ObjectNode rights = rights(password);
    api.get("users")
        .path("users")
        .valueStream()
        .filter(user -> user.path("name").asText().equalsIgnoreCase(name))
        .findFirst()
        .ifPresentOrElse(
            user ->
                api.put("users/" + user.path("id").asText(), bytes(rights.put("disabled", false))),
            () -> api.post("users", bytes(rights.put("name", name))));
    System.out.println(name + " is an administrator, with the password " + password);
    return 0;
  }

  /**
   * Creates the first administrator if there are no users, and returns a hint on how to sign in.
   * The hint names the file with the first password for as long as that file exists.
   */
  public static String setUpFirst(ApiClient api, Path folder) {
    Path file = folder.resolve("admin-password");
    if (api.get("users").path("users").isEmpty()) {
      String password = password();
      try {
        PrivateFiles.replace(file, out -> out.write((password + "\n").getBytes(UTF_8)));
        api.post("users", bytes(rights(password).put("name", FIRST)));
      } catch (IOException failure) {
        throw DataFolder.unusable(folder, failure);
      } catch (Refusal refusal) {
        if (api.get("users").path("users").isEmpty() || !file.toFile().delete()) {
          throw refusal; // otherwise another node was quicker
        }
      }
    }
    return Files.exists(file)
        ? "as " + FIRST + "; the first password is in " + file
        : "with your name and password";
  }

  private static String password() {
    return Secrets.random().substring(0, PASSWORD_LENGTH);
  }

  private static ObjectNode rights(String password) {
    ObjectNode json = Json.object().put("role", "admin").put("password", password);
    json.putArray("cohorts");
    json.putArray("sites");
    return json;
  }

  private static byte[] bytes(JsonNode json) {
    return json.toString().getBytes(UTF_8);
  }
}
