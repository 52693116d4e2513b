package org.riskset.access.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.ws.rs.Consumes;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.api.Routes;
import org.riskset.cohort.Ward;

/** Walks every route with every role. A new route fails here until it has a rule in both places. */
@QuarkusTest
class RulesOfAccessTest {
  /**
   * Who may use each route, by the initials of viewer, analyst and recorder; * is public. An admin
   * may use all.
   */
  private static final Map<String, String> RULES =
      Client.resource("access-rules.txt")
          .lines()
          .collect(Collectors.toMap(line -> line.substring(4), line -> line.substring(0, 4)));

  private static String path(Routes.Route route, String cohort) {
    return route.path().replace("{cohort}", cohort).replaceAll("\\{\\w+}", "1")
        + (route.path().endsWith("stream") && route.path().startsWith("/api") ? "?unknown=1" : "");
  }

  /** One that the route takes, so that the request gets as far as its rule of access. */
  private static String mediaType(Routes.Route route) {
    Consumes declared = route.method().getAnnotation(Consumes.class);
    return declared == null ? "application/json" : declared.value()[0] + "; boundary=b";
  }

  @Test
  void everyRouteHasARule() {
    assertThat(Routes.all().stream().map(route -> route.verb() + " " + route.path()))
        .containsExactlyInAnyOrderElementsOf(RULES.keySet());
  }

  @ParameterizedTest
  @ValueSource(strings = {"viewer", "analyst", "recorder", "admin"})
  void eachRoleReachesItsRoutesAndNoOthers(String role) {
    Client cohort = Client.admin().create(Ward.JSON);
    String other = Client.admin().create(Ward.JSON).id();
    Client program = role.equals("admin") ? cohort : cohort.grant(role);
    Surfer person = new Surfer(cohort);
    person.signIn(cohort.addPerson(role), Surfer.PASSWORD);
    for (Routes.Route route : Routes.all()) {
      String rule = RULES.get(route.verb() + " " + route.path());
      boolean api = route.path().startsWith("/api/");
      Function<String, Integer> status =
          id ->
              (api
                      ? program.send(
                          route.verb(),
                          path(route, id),
                          new byte[0],
                          "Content-Type",
                          mediaType(route))
                      : route.verb().equals("GET")
                          ? person.get(path(route, id))
                          : person.post(path(route, id), ""))
                  .status();
      if (rule.contains("*")
          || route.path().equals("/logout")
          || (!api && route.path().endsWith("stream"))) {
        continue; // these would end the session, or never end
      }
      boolean allowed = role.equals("admin") || rule.contains(role.substring(0, 1));
      assertThat(status.apply(cohort.id()))
          .as(route.toString())
          .isNotIn(401, 405, 406, 415, 500)
          .matches(code -> (code != 403) == allowed);
      if (route.path().contains("{cohort}") && !role.equals("admin")) {
        assertThat(status.apply(other)).as(route.toString()).isEqualTo(404);
      }
    }
  }

  @Test
  void aPageNeedsASessionAndAPostNeedsItsToken() {
    Client cohort = Client.admin().create(Ward.JSON);
    Surfer person = new Surfer(cohort);
    person.signIn(cohort.addPerson("admin"), Surfer.PASSWORD);
    for (Routes.Route route : Routes.all()) {
      String path = path(route, cohort.id());
      if (route.path().startsWith("/api/")) {
        assertThat(person.forge(route.verb(), path, mediaType(route)).status())
            .as(route.toString())
            .isEqualTo(401);
      } else if (!route.verb().equals("GET")) {
        assertThat(person.forge(path, "csrf=guess").status()).as(path).isEqualTo(403);
      }
      if (!route.path().startsWith("/api/")
          && !RULES.get(route.verb() + " " + route.path()).contains("*")) {
        assertThat(cohort.send(route.verb(), path, new byte[0]).header("Location"))
            .as(path)
            .contains("/login");
      }
    }
  }
}
