package org.riskset.access.oidc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.TestProvider;
import org.riskset.access.Role;
import org.riskset.analysis.Arguments;
import org.riskset.json.Json;
import org.riskset.outside.Settings;

class ProviderSettingsTest {
  private static final URI BACK = URI.create("http://localhost/back");

  private static Settings settings(String... given) {
    return Settings.of(
        Stream.of(given)
            .map(setting -> setting.split("=", 2))
            .collect(Collectors.toMap(parts -> "riskset.oidc." + parts[0], parts -> parts[1])));
  }

  private static OidcClient.Person signIn(Settings settings) {
    OidcClient provider = new OidcClient(settings);
    Map<String, List<String>> asked =
        Arguments.parse(provider.begin("s", BACK, false).getRawQuery());
    return provider.finish(
        "s",
        BACK,
        new OidcClient.Reply(
            asked.get("state").get(0), TestProvider.code(asked, "ana", "", ""), "", ""));
  }

  @ParameterizedTest
  @CsvSource({"client_secret_basic, basic", "client_secret_post, post"})
  void theSecretGoesAsItWasSetByAMethodThatTheProviderLists(String listed, String used)
      throws IOException {
    try (TestProvider server = new TestProvider()) {
      server.methods = listed;
      assertThat(
              signIn(settings("issuer=" + server.issuer + "/", "client-secret=pa$$word ${x}"))
                  .claims()
                  .name())
          .isEqualTo("ana");
      assertThat(server.lastSecret).isEqualTo(used + " pa$$word ${x}");
    }
  }

  @Test
  void aFaultOfSetUpIsNamed() throws IOException {
    String issuer;
    try (TestProvider server = new TestProvider()) {
      issuer = server.issuer;
      server.methods = "private_key_jwt";
      assertThat(reason(settings("issuer=" + issuer, "client-secret=s")))
          .contains("takes no client secret", "private_key_jwt");
      assertThat(reason(settings("issuer=" + issuer + "/realms/other")))
          .contains("no OpenID Connect discovery document (status 404)");
      assertThat(reason(settings("issuer=" + issuer.replace("127.0.0.1", "localhost"))))
          .contains("calls itself " + issuer);
    }
    assertThat(reason(settings("issuer=" + issuer))).contains("cannot be reached");
  }

  private static String reason(Settings settings) {
    return catchThrowableOfType(ProviderFailure.class, () -> signIn(settings)).reason().toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      roles-claim=realm_access.roles            | {'realm_access': {'roles': ['riskset-analyst']}}
      roles-claim=https://hospital.example/roles | {'https://hospital.example/roles': ['riskset-analyst']}
      roles-claim=resource_access.a.b.roles     | {'resource_access': {'a.b': {'roles': ['riskset-analyst']}}}
      role-analyst=6f1c, 9e2d                   | {'roles': ['9e2d', 'riskset-viewer']}
      role-prefix=cohort_                       | {'roles': 'cohort_analyst'}
      """)
  void aRoleIsFoundUnderAnyClaimAndValue(String setting, String claims) {
    ProviderSettings settings =
        ProviderSettings.read(settings("issuer=https://login.example.org", setting)).orElseThrow();
    assertThat(new Claims(Json.parse(claims.replace('\'', '"')), settings).role())
        .contains(Role.ANALYST);
  }
}
