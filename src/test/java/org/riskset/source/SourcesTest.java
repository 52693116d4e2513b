package org.riskset.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.base.Refusal;
import org.riskset.outside.Settings;

class SourcesTest {
  private static final String REDCAP =
      "kind=redcap url=https://redcap.example.org/api/ token=" + RedcapStandIn.TOKEN;
  private static final String FHIR = "kind=fhir url=https://ehr.example.org/fhir";

  private final TestTime time = new TestTime();

  /** Reading a declaration contacts nothing. */
  private Sources declare(String settings) {
    return time.declare(
        Map.of(), settings.replace("REDCAP", REDCAP).replace("FHIR", FHIR).split("[ =]", -1));
  }

  private static String refusal(Runnable declaration) {
    return catchThrowableOfType(Refusal.class, declaration::run).detail().toString();
  }

  @Test
  void sourcesAreListedByName() {
    Sources sources =
        new Sources(
            Settings.of(
                Map.of(
                    "riskset.source.ward-2.kind", "Folder",
                    "riskset.source.ward-2.path", "not-mounted-yet",
                    "riskset.source.ehr.kind", "fhir",
                    "riskset.source.ehr.url", "https://ehr.example.org")));
    assertThat(sources.all())
        .map(source -> source.name() + " " + source.kind())
        .containsExactly("ehr FHIR", "ward-2 FOLDER");
    assertThat(sources.named("ward")).isEmpty();
    assertThat(refusal(() -> sources.publicKeys("ehr"))).contains("has no key");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kind=hidden                                  | KIND          | folder, redcap, fhir
          path=hidden                                  | PATH          | the source's KIND
          kind=folder                                  | PATH          | has no value
          kind=folder path=in patern=hidden            | PATERN        | RISKSET_SOURCE_LAB_PATTERN?
          kind=folder path=in token=hidden             | TOKEN         | No source has this
          kind=folder path=in pattern=hidden/*         | PATTERN       | wildcards
          kind=folder path=in quiet-time=hidden        | QUIET_TIME    | length of time
          REDCAP token=hidden                          | TOKEN         | 32 letters
          REDCAP batch-size=901                        | BATCH_SIZE    | from 1 to 900
          REDCAP time-limit=9000d                      | TIME_LIMIT    | 7 days
          REDCAP url=http://redcap.example.org/hidden  | URL           | LAB_ALLOW_HTTP
          REDCAP url=http://127.0.0.1.example.org      | URL           | LAB_ALLOW_HTTP
          REDCAP url=https://me:hidden@example.org     | URL           | no user
          FHIR url=https://ehr.example.org/$export     | URL           | base address
          FHIR level=group                             | GROUP         | has no value
          FHIR group=../hidden                         | GROUP         | Group's id
          FHIR group=hidden level=system               | LEVEL         | must be group
          FHIR client-id=hidden                        | KEY_FILE      | has no value
          FHIR client-id=a key=hidden                  | KEY           | PEM or JWK
          FHIR client-id=a key={"d":"hidden"           | KEY           | PEM or JWK
          FHIR client-id=a key-file=hidden             | KEY_FILE      | cannot be read
          FHIR token-url=http://example.org/hidden     | TOKEN_URL     | LAB_ALLOW_HTTP
          FHIR file-hosts=*.example.org                | FILE_HOSTS    | no path
          FHIR trusted-hosts=http://example.org        | TRUSTED_HOSTS | LAB_ALLOW_HTTP
          """)
  void aSettingThatCannotWorkIsNamedAndNeverQuoted(String settings, String name, String remedy) {
    assertThat(refusal(() -> declare(settings)))
        .startsWith("RISKSET_SOURCE_LAB_" + name + " cannot work.")
        .contains(remedy)
        .doesNotContain("hidden");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "REDCAP url=http://localhost:8080/api/",
        "REDCAP url=http://[::1]/api/",
        "REDCAP url=http://redcap.example.org/api/ allow-http=true",
        "FHIR file-hosts=files.example.org:8443,https://more.example.org/"
      })
  void plainHttpNeedsLoopbackOrASetting(String settings) {
    assertThat(declare(settings).all()).hasSize(1);
  }

  private static String pem(Object key) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(key);
    }
    return text.toString();
  }

  @Test
  void aKeyInAnyFormSignsForThePublicKeyThatIsPrinted(@TempDir Path folder) throws Exception {
    JWK rsa = new RSAKeyGenerator(2048).keyID("rsa").generate();
    JWK ec = FhirStandIn.KEY;
    List<String> forms = new ArrayList<>();
    for (PrivateKey key : List.of(rsa.toRSAKey().toPrivateKey(), ec.toECKey().toPrivateKey())) {
      forms.add(pem(new JcaPKCS8Generator(key, null)));
    }
    forms.add(pem(rsa.toRSAKey().toPrivateKey()));
    forms.add(rsa.toJSONString());
    forms.add(new JWKSet(List.of(rsa.toPublicJWK(), rsa, ec)).toString(false));
    try (FhirStandIn fhir = new FhirStandIn("", time::now)) {
      for (String form : forms) {
        String file = Files.writeString(folder.resolve("key"), form).toString();
        Sources sources =
            time.declare(fhir.declaration("lab"), "key", "", "key-file", file, "key-id", "rsa");
        JWK printed = JWKSet.parse(sources.publicKeys("lab")).getKeys().get(0);
        assertThat(printed.isPrivate()).isFalse();
        assertThat(printed.computeThumbprint())
            .isIn(rsa.computeThumbprint(), ec.computeThumbprint());
        fhir.register(sources.publicKeys("lab"));
        assertThat(sources.check("lab").toString()).contains("gets an access token");
      }
      assertThat(fhir.hasJob()).isFalse();
    }
  }

  @Test
  void aKeyThatSmartDoesNotAllowIsRefused() throws Exception {
    for (JWK key :
        List.of(
            new RSAKeyGenerator(1024, true).generate(),
            new ECKeyGenerator(Curve.P_256).generate(),
            FhirStandIn.KEY.toPublicJWK())) {
      assertThat(refusal(() -> declare("FHIR client-id=a key=" + key.toJSONString())))
          .contains("RSA of 2048 bits or more");
    }
  }
}
