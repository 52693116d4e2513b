package org.riskset.access.oidc;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.TestProvider;
import org.riskset.analysis.Arguments;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

@QuarkusTest
class OidcSignInTest {
  private Client cohort;
  private Surfer browser;

  @BeforeEach
  void openBrowser() {
    cohort = Client.admin().create(Ward.JSON);
    browser = new Surfer(cohort);
  }

  /** Sign-ins from one address are limited, so it waits its turn. */
  private Client.Reply get(String path) {
    Client.Reply reply = browser.get(path);
    while (reply.status() == 429) {
      reply = browser.get(path);
    }
    return reply;
  }

  private Map<String, List<String>> begin(String query) {
    return Arguments.parse(
        URI.create(get("/login/provider" + query).header("Location")).getRawQuery());
  }

  @CanIgnoreReturnValue
  private Client.Reply finish(
      Map<String, List<String>> asked, String name, String role, String flaw) {
    return get(
        "/login/provider/callback?code="
            + TestProvider.code(asked, name, role, flaw)
            + "&state="
            + (flaw.equals("state") ? "other" : asked.get("state").get(0)));
  }

  @CanIgnoreReturnValue
  private Client.Reply signIn(String name, String role, String flaw) {
    return finish(begin(""), name, role, flaw);
  }

  private JsonNode user(String name) {
    return cohort
        .read("/api/v1/users")
        .get("users")
        .valueStream()
        .filter(user -> user.get("name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private void change(String name, String fields) {
    cohort.put("/api/v1/users/" + user(name).get("id").asText(), fields).json(200);
  }

  private String lastFailure() {
    return cohort
        .read("/api/v1/access?action=sign-in-failed&limit=1")
        .at("/entries/0/detail")
        .asText();
  }

  @Test
  void theProviderGivesTheRoleAndNeverALocalAccount() {
    assertThat(signIn("from-provider", "riskset-analyst", "").status()).isEqualTo(303);
    assertThat(browser.get("/password").text()).contains("from-provider");
    assertThat(signIn("from-provider", "riskset-viewer", "").status()).isEqualTo(303);
    Matching.check(user("from-provider"), "{'role': 'viewer', 'kind': 'provider', 'cohorts': []}");
    String local = cohort.addPerson("admin");
    assertThat(signIn(local, "riskset-viewer", "").status()).isEqualTo(303);
    Matching.check(user(local), "{'role': 'admin', 'kind': 'password'}");
    assertThat(signIn("nobody", "admin", "").text()).contains("no role");
  }

  @ParameterizedTest
  @CsvSource({
    "state, 403, Sign in again, another browser",
    "nonce, 403, not your fault, nonce",
    "audience, 403, not your fault, audience",
    "signature, 403, not your fault, signature",
    "expired, 403, not your fault, clock",
    "ahead, 403, not your fault, clock",
    "secret, 503, not your fault, RISKSET_OIDC_CLIENT_SECRET"
  })
  void aFlawedAnswerSignsNobodyInAndItsCauseIsRecorded(
      String flaw, int status, String told, String cause) {
    Client.Reply reply = signIn("doubtful", "riskset-admin", flaw);
    assertThat(reply.status()).isEqualTo(status);
    assertThat(reply.text()).contains(told);
    assertThat(lastFailure()).contains(cause);
    assertThat(browser.get("/password").status()).isEqualTo(303);
  }

  @Test
  void aRefusalIsNotAFaultOfSetUp() {
    String back = "/login/provider/callback?error_description=<b>&state=";
    assertThat(get(back + begin("").get("state").get(0) + "&error=access_denied").text())
        .contains("did not let you in")
        .doesNotContain("not your fault");
    assertThat(lastFailure()).contains("access_denied");
    assertThat(get(back + begin("").get("state").get(0) + "&error=invalid_scope").text())
        .contains("not your fault", "invalid_scope")
        .doesNotContain("<b>");
  }

  @Test
  void signingOutEndsTheProvidersSessionAndTheNextPersonMustGiveCredentials() {
    assertThat(begin("")).doesNotContainKey("prompt");
    signIn("first-nurse", "riskset-recorder", "");
    assertThat(browser.post("/logout", "").header("Refresh"))
        .contains("/end?", "id_token_hint=ey", "post_logout_redirect_uri=");
    assertThat(browser.get("/password").status()).isEqualTo(303);
    assertThat(get("/login/provider/callback").header("Location")).endsWith("/login");
    assertThat(begin("")).containsEntry("prompt", List.of("login"));
  }

  @Test
  void aSiteLimitOutlastsAPassingAdminRole() {
    cohort.append(Events.event("entry", "south-1", 0, "'site': 'south'"));
    String patient = "/cohorts/" + cohort.id() + "/patient?id=south-1";
    signIn("deputy", "riskset-recorder", "");
    change("deputy", "{'cohorts': ['" + cohort.id() + "'], 'sites': ['north']}");
    signIn("deputy", "riskset-admin", "");
    assertThat(browser.get(patient).status()).isEqualTo(200);
    change("deputy", "{'disabled': false}");
    signIn("deputy", "riskset-recorder", "");
    Matching.check(user("deputy"), "{'role': 'recorder', 'sites': ['north']}");
    assertThat(browser.get(patient).status()).isEqualTo(404);
  }

  @Test
  void anAdminGivesTheRoleThatTheProviderDoesNot() {
    assertThat(signIn("by-hand", "", "roleless").status()).isEqualTo(403);
    assertThat(lastFailure()).contains("no claim realm.roles", "preferred_username");
    change("by-hand", "{'cohorts': ['" + cohort.id() + "']}");
    assertThat(signIn("by-hand", "", "roleless").status()).isEqualTo(403);
    change("by-hand", "{'role': 'analyst'}");
    assertThat(signIn("by-hand", "", "roleless").status()).isEqualTo(303);
    Matching.check(user("by-hand"), "{'role': 'analyst', 'roleFrom': 'admin'}");
  }

  @Test
  void aRoleThatTheProviderTakesAwayIsGone() {
    signIn("leaver", "riskset-analyst", "");
    change("leaver", "{'role': 'analyst', 'cohorts': ['" + cohort.id() + "']}");
    assertThat(signIn("leaver", "staff", "").status()).isEqualTo(403);
    assertThat(browser.get("/password").status()).isEqualTo(303);
  }

  @Test
  void theNameFallsBackAndFollowsTheProvider() {
    signIn("ana", "riskset-viewer", "upn");
    String id = user("ana@hospital.example").get("id").asText();
    signIn("ana", "riskset-viewer", "");
    assertThat(user("ana").get("id").asText()).isEqualTo(id);
  }

  @Test
  void aPersonLandsWhereTheyAskedAndNeverElsewhere() {
    String link = "/cohorts/x/reports/r/editions/1?format=pdf";
    String login = browser.get(link).header("Location");
    String query =
        browser.get(login).text().replaceFirst("(?s).*href=\"/login/provider([^\"]*)\".*", "$1");
    assertThat(finish(begin(query), "reader", "riskset-viewer", "").header("Location"))
        .endsWith(link);
    assertThat(
            finish(begin("?next=//elsewhere.invalid"), "reader", "riskset-viewer", "")
                .header("Location"))
        .doesNotContain("elsewhere");
  }
}
