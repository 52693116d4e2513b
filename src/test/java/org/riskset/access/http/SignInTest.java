package org.riskset.access.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.access.Caller;
import org.riskset.access.Grant;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;

@QuarkusTest
class SignInTest {
  private Client cohort;
  private Surfer browser;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
    browser = new Surfer(cohort);
  }

  @Test
  void aTokenAndAPersonNeverShareAName() {
    String person = cohort.addPerson("viewer");
    for (String name :
        List.of(person, " " + person.toUpperCase(Locale.ROOT), "admin", "Admin-Token")) {
      cohort
          .post("/api/v1/tokens", "{'name': '%s', 'role': 'viewer'}".formatted(name))
          .refused(409, "is taken");
    }
    cohort.grant("viewer");
    for (String name : List.of("Viewer Token", "admin-token")) {
      cohort
          .post(
              "/api/v1/users",
              "{'name': '%s', 'role': 'viewer', 'password': '%s'}".formatted(name, Surfer.PASSWORD))
          .refused(409, "is taken");
    }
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

  private void execute(String command) throws SQLException {
    try (Connection connection = TestDatabase.asOwner();
        Statement statement = connection.createStatement()) {
      statement.execute(command);
    }
  }

  @Test
  void aSessionEndsWhenIdleOrDisabledAndFailuresAreSlowed() throws SQLException {
    String name = cohort.addPerson("recorder");
    assertThat(browser.signIn(name, Surfer.PASSWORD).header("Set-Cookie"))
        .containsIgnoringCase("HttpOnly")
        .doesNotContain("Secure");
    assertThat(browser.get("/password").header("Content-Security-Policy"))
        .contains("default-src 'none'");
    execute("update session set used_at = now() - interval '31 minutes'");
    assertThat(browser.get("/password").status()).isEqualTo(303);
    browser.signIn(name, Surfer.PASSWORD);
    cohort.put("/api/v1/users/" + user(name).get("id").asText(), "{'disabled': true}").json(200);
    assertThat(browser.get("/password").status()).isEqualTo(303);
    for (int attempt = 0; attempt < 5; attempt++) {
      assertThat(browser.signIn(name, Surfer.PASSWORD).text()).contains("is not right");
    }
    assertThat(browser.signIn(name.toUpperCase(Locale.ROOT), Surfer.PASSWORD).text())
        .contains("too many attempts");
    assertThat(cohort.read("/api/v1/access?who=" + name).findValuesAsText("action"))
        .hasSize(7)
        .startsWith("sign-in-failed")
        .endsWith("sign-in");
    assertThatThrownBy(() -> execute("delete from access_record"))
        .hasMessageContaining("append-only");
  }

  @Test
  void cookiesAreSecureBehindTlsAndARedirectStaysHere() {
    assertThat(
            browser
                .get("/language?to=pt&next=/login", "X-Forwarded-Proto", "https")
                .header("Set-Cookie"))
        .contains("Secure");
    assertThat(browser.get("/language?to=pt&next=//elsewhere.invalid").header("Location"))
        .doesNotContain("elsewhere");
  }

  @Test
  void aTokenIsStoredAsADigestAndCanExpireOrBeRevoked() throws SQLException {
    JsonNode issued =
        cohort
            .post(
                "/api/v1/tokens",
                "{'name': 'feed', 'role': 'viewer', 'expiresAt': '2999-01-01T00:00:00Z'}")
            .json(201);
    Client holder = cohort.as(issued.get("token").asText());
    Matching.check(holder.read("/api/v1/cohorts"), "{'cohorts': []}");
    execute(
        "do $$ begin assert not exists (select from account where account::text like '%"
            + holder.token()
            + "%'); end $$");
    execute("update account set expires_at = now() - interval '1 second' where name = 'feed'");
    holder.get("/api/v1/cohorts").refused(401, "token");
    execute("update account set expires_at = null where name = 'feed'");
    assertThat(
            cohort
                .send("DELETE", "/api/v1/tokens/" + issued.get("id").asText(), new byte[0])
                .status())
        .isEqualTo(204);
    holder.get("/api/v1/cohorts").refused(401, "token");
    cohort
        .grant("admin")
        .post("/api/v1/tokens", "{'name': 'more', 'role': 'admin'}")
        .refused(403, "role");
  }

  @Test
  void aRateHoldsTenSecondsAndRefills() {
    AtomicLong now = new AtomicLong();
    RateLimits limits = new RateLimits(3, now::get);
    Caller caller = new Caller("a", "a", Grant.EVERYTHING);
    IntStream.range(0, 30).forEach(request -> limits.take(caller));
    assertThatThrownBy(() -> limits.take(caller)).hasMessage("TOO_MANY");
    now.addAndGet(Duration.ofSeconds(1).toNanos());
    limits.take(caller);
  }
}
