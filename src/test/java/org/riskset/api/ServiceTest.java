package org.riskset.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.analysis.Analysis;
import org.riskset.cohort.Ward;
import org.riskset.engine.Catalogue;

@QuarkusTest
class ServiceTest {
  @Test
  void everyRouteNeedsAValidToken() {
    assertThat(Routes.ofApi()).hasSizeGreaterThan(10);
    for (Routes.Route route : Routes.ofApi()) {
      for (String token : new String[] {null, "wrong"}) {
        Client.Reply reply =
            Client.admin()
                .as(token)
                .send(route.verb(), route.path().replaceAll("\\{\\w+}", "1"), new byte[0]);
        reply.refused(401, "Bearer");
      }
    }
  }

  @Test
  void openApiDescribesEveryRouteAndAnalysis() {
    JsonNode paths = Client.admin().read("/q/openapi?format=json").get("paths");
    for (Routes.Route route : Routes.ofApi()) {
      for (Analysis analysis : Catalogue.ALL) {
        String path = route.path().replace("{name}", analysis.name());
        assertThat(paths.path(path).has(route.verb().toLowerCase(Locale.ROOT))).as(path).isTrue();
      }
    }
    assertThat(
            paths
                .get("/api/v1/cohorts/{cohort}/analyses/cox")
                .at("/get/parameters")
                .findValuesAsText("name"))
        .contains("terms", "ties", "where", "format");
  }

  @Test
  void healthAndMetricsAreOpenAndNameNoPatient() {
    Client cohort = Client.admin().create(Ward.JSON);
    cohort.append(Events.entry("MRN-1", 0));
    cohort.read("patients/MRN-1");
    cohort.as(null).get("patients/MRN-1").refused(401, "token");
    cohort.get("patient/MRN-1").refused(404, "no such route");
    Matching.check(cohort.as(null).read("/q/health/ready"), "{'status': 'UP'}");
    assertThat(cohort.as(null).get("/q/metrics").text())
        .contains("riskset_events_appended_total")
        .doesNotContain("MRN-1");
  }
}
