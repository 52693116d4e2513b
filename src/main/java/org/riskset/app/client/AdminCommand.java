package org.riskset.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.riskset.access.Role;
import org.riskset.access.Secrets;
import org.riskset.app.host.Address;
import org.riskset.app.host.DataFolder;
import org.riskset.app.host.ServerOptions;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;
import org.riskset.result.Results;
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

  private record User(String id, String name) {}

  private record UserList(List<User> users) {}

  /** An administrator's password and rights. Empty lists allow every cohort and site. */
  private record Rights(Role role, String password, List<String> cohorts, List<String> sites) {
    static Rights of(String password) {
      return new Rights(Role.ADMIN, password, List.of(), List.of());
    }
  }

  private record NewUser(@JsonUnwrapped Rights rights, String name) {}

  private record ChangedUser(@JsonUnwrapped Rights rights, boolean disabled) {}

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
    users(api).stream()
        .filter(user -> user.name().equalsIgnoreCase(name))
        .findFirst()
        .ifPresentOrElse(
            user ->
                api.put("users/" + user.id(), bytes(new ChangedUser(Rights.of(password), false))),
            () -> api.post("users", bytes(new NewUser(Rights.of(password), name))));
    System.out.println(name + " is an administrator, with the password " + password);
    return 0;
  }

  /**
   * Creates the first administrator if there are no users, and returns a hint on how to sign in.
   * The hint names the file with the first password for as long as that file exists.
   */
  public static String setUpFirst(ApiClient api, Path folder) {
    Path file = folder.resolve("admin-password");
    if (users(api).isEmpty()) {
      String password = password();
      try {
        PrivateFiles.replace(file, out -> out.write((password + "\n").getBytes(UTF_8)));
        api.post("users", bytes(new NewUser(Rights.of(password), FIRST)));
      } catch (IOException failure) {
        throw DataFolder.unusable(folder, failure);
      } catch (Refusal refusal) {
        if (users(api).isEmpty() || !file.toFile().delete()) {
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

  private static List<User> users(ApiClient api) {
    return ApiClient.read(api.get("users"), UserList.class).users();
  }

  private static byte[] bytes(Record request) {
    return Results.tree(request).toString().getBytes(UTF_8);
  }
}
