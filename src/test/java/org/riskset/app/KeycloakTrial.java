package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.db.PrivateFiles;

/**
 * Signing in and out through a real Keycloak in Chromium, with the settings of
 * docs/configuration.md.
 */
@Timeout(600)
class KeycloakTrial extends InBrowser {
  private static final String SECRET = "pa$$word";

  private static Product keycloak;
  private static Path folder;
  private static int port;

  @BeforeAll
  static void startKeycloak() throws Exception {
    folder = TestDatabase.temporaryFolder();
    port = Product.freePort();
    Path home = Path.of(System.getProperty("keycloak"));
    PrivateFiles.delete(home.resolve("data"));
    Files.writeString(
        Files.createDirectories(home.resolve("data/import")).resolve("hospital-realm.json"),
        Client.resource("keycloak-realm.json").replace("PUBLIC_URL", address()));
    int own = Product.freePort();
    keycloak =
        Product.start(
            List.of(
                "sh",
                "bin/kc.sh",
                "start-dev",
                "--http-host=127.0.0.1",
                "--http-port=" + own,
                "--import-realm"),
            home,
            own,
            Map.of());
    for (int wait = 0;
        wait < 300 && keycloak.process.isAlive() && !keycloak.output().contains("Listening on");
        wait++) {
      Thread.sleep(1000);
    }
    assertThat(keycloak.output()).contains("Listening on");
  }

  @AfterAll
  static void stopKeycloak() throws IOException {
    keycloak.close();
    PrivateFiles.delete(folder);
  }

  private static String address() {
    return "http://127.0.0.1:" + port;
  }

  private static Map<String, String> environment(String client, String secret) {
    return Map.of(
        "RISKSET_ADMIN_TOKEN",
        TestDatabase.ADMIN_TOKEN,
        "RISKSET_PUBLIC_URL",
        address(),
        "RISKSET_OIDC_ISSUER",
        "http://127.0.0.1:" + keycloak.port + "/realms/hospital/",
        "RISKSET_OIDC_CLIENT_ID",
        client,
        "RISKSET_OIDC_CLIENT_SECRET",
        secret,
        "RISKSET_OIDC_ROLES_CLAIM",
        "realm_access.roles");
  }

  private static void enter(Page page, String name) {
    page.getByText("Sign in with your hospital account").click();
    page.fill("#username", name);
    page.fill("#password", Surfer.PASSWORD);
    page.click("#kc-login");
  }

  @Test
  void theNextNurseDoesNotInheritTheLastOnesName() throws Exception {
    try (Product node =
        Product.launch("serve", folder.resolve("mapped"), port, environment("riskset", SECRET))
            .ready()) {
      Page page = open("en", address());
      page.navigate("/password?from=mail");
      enter(page, "nurse-one");
      assertThat(page).hasURL(address() + "/password?from=mail");
      assertThat(page.locator("header")).containsText("nurse-one");
      button(page, "Sign out").click();
      assertThat(page).hasURL(address() + "/login");

      // Without Riskset's own demand for credentials, so that only Keycloak's ended session asks
      // for them.
      page.context()
          .clearCookies(new BrowserContext.ClearCookiesOptions().setName("riskset-provider-used"));
      enter(page, "nurse-two");
      assertThat(page.locator("header")).containsText("nurse-two");

      // A session that ends here by itself leaves Keycloak's.
      page.context()
          .clearCookies(new BrowserContext.ClearCookiesOptions().setName("riskset-session"));
      page.navigate("/");
      page.getByText("Sign in with your hospital account").click();
      assertThat(page.locator("#kc-login")).isVisible();

      assertThat(node.admin().read("users").toString()).contains("\"role\":\"recorder\"");
      assertThat(
              Product.run(
                      0,
                      environment("riskset", SECRET),
                      "check",
                      "--data=" + folder.resolve("mapped"))
                  .ends(0))
          .contains("signing out ends its session", "takes writes");
      assertThat(Product.run(0, environment("riskset", "expired"), "check").ends(1))
          .contains("RISKSET_OIDC_CLIENT_SECRET");
    }
  }

  @Test
  void withoutTheMapperTheLogNamesTheClaimsThatCame() throws Exception {
    try (Product node =
        Product.launch("serve", folder.resolve("plain"), port, environment("unmapped", SECRET))
            .ready()) {
      Page page = open("en", address());
      page.navigate("/");
      enter(page, "nurse-one");
      assertThat(page.locator("main")).containsText("no role");
      inspect(page, "no-role");
      assertThat(node.output()).contains("no claim realm_access.roles", "preferred_username");
    }
  }
}
