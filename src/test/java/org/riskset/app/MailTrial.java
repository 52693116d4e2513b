package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.ScriptedMailServer;
import org.riskset.cohort.Ward;
import org.riskset.db.PrivateFiles;
import org.subethamail.smtp.server.SMTPServer;

/** The packaged product, against mail servers with a certificate of their own, and slow ones. */
@Timeout(300)
class MailTrial {
  private static final String PASSWORD = "pa$$word";

  private Path folder;
  private OwnCertificate own;

  @BeforeEach
  void makeCertificate() throws Exception {
    folder = TestDatabase.temporaryFolder();
    own = OwnCertificate.in(folder);
  }

  @AfterEach
  void cleanUp() throws IOException {
    PrivateFiles.delete(folder);
  }

  private static Map<String, String> environment(int port, String... more) {
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "RISKSET_ADMIN_TOKEN",
                TestDatabase.ADMIN_TOKEN,
                "RISKSET_PUBLIC_URL",
                "http://127.0.0.1:" + port,
                "QUARKUS_MAILER_FROM",
                "riskset@example.org",
                "QUARKUS_MAILER_HOST",
                "127.0.0.1",
                "QUARKUS_MAILER_PORT",
                "" + port));
    Stream.of(more)
        .map(setting -> setting.split("=", 2))
        .forEach(parts -> environment.put("QUARKUS_MAILER_" + parts[0], parts[1]));
    return environment;
  }

  private String mailCheck(Map<String, String> environment) throws Exception {
    environment.remove("RISKSET_PUBLIC_URL");
    return Product.run(0, environment, "check", "--data=" + folder)
        .ends(1)
        .lines()
        .filter(line -> line.contains(" Mail: "))
        .findFirst()
        .orElseThrow();
  }

  private static Client withReport(Product node, String more) {
    Client cohort = node.admin().create(Ward.JSON);
    cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'Relatório', %s 'recipients': ['ana@example.org', 'rui@example.org'], 'sections': [{'title': 'S', 'analysis': 'summary'}]}"
                .formatted(more))
        .json(201);
    cohort.post("reports/r/editions", "").json(201);
    return cohort;
  }

  private Product serve(Map<String, String> environment) throws Exception {
    return Product.launch("serve", folder.resolve("data"), Product.freePort(), environment).ready();
  }

  @Test
  void greenMailIsReachedByTlsFromTheFirstByte() throws Exception {
    System.setProperty("greenmail.tls.keystore.file", own.keyStore().toString());
    System.setProperty("greenmail.tls.keystore.password", OwnCertificate.PASSWORD);
    int port = Product.freePort();
    GreenMail server =
        new GreenMail(new ServerSetup(port, "127.0.0.1", ServerSetup.PROTOCOL_SMTPS));
    server.start();
    server.setUser("riskset@example.org", "riskset", PASSWORD);
    String trust = "TRUSTSTORE_PATHS=" + own.certificate();
    try (Product node =
        serve(environment(port, "TLS=true", trust, "USERNAME=riskset", "PASSWORD=" + PASSWORD))) {
      withReport(node, "");
      assertThat(server.waitForIncomingEmail(60_000, 2)).isTrue();
      assertThat(server.getReceivedMessages()[0].getSubject()).isEqualTo("Relatório, edition 1");
      assertThat(mailCheck(environment(port, "TLS=true")))
          .contains("FAULT", "QUARKUS_MAILER_TRUSTSTORE_PATHS");
      assertThat(mailCheck(environment(port, "TLS=true", trust, "HOST=localhost")))
          .contains("FAULT", "TLS with the mail server");
      assertThat(mailCheck(environment(port, "TLS=true", "TRUST_ALL=true"))).startsWith("fine");
      assertThat(
              mailCheck(
                  environment(port, "TLS=true", trust, "USERNAME=riskset", "PASSWORD=pa$word")))
          .contains("refused the sign-in");
      assertThat(mailCheck(environment(port))).contains("set QUARKUS_MAILER_TLS to true");
    } finally {
      server.stop();
    }
  }

  @Test
  void startTlsTrustsTheHospitalsOwnCertificate() throws Exception {
    char[] password = OwnCertificate.PASSWORD.toCharArray();
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(KeyStore.getInstance(own.keyStore().toFile(), password), password);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    int port = Product.freePort();
    SMTPServer server =
        SMTPServer.port(port)
            .bindAddress(InetAddress.getLoopbackAddress())
            .hostName("localhost")
            .requireTLS()
            .enableTLS()
            .startTlsSocketFactory(tls, false)
            .build();
    server.start();
    try {
      assertThat(mailCheck(environment(port, "START_TLS=REQUIRED")))
          .contains("FAULT", "QUARKUS_MAILER_TRUSTSTORE_PATHS");
      assertThat(
              mailCheck(
                  environment(port, "START_TLS=REQUIRED", "TRUSTSTORE_PATHS=" + own.certificate())))
          .startsWith("fine");
      assertThat(
              mailCheck(
                  environment(
                      port,
                      "TRUSTSTORE_PATHS=" + own.keyStore(),
                      "TRUSTSTORE_PASSWORD=" + OwnCertificate.PASSWORD)))
          .startsWith("fine");
    } finally {
      server.stop();
    }
  }

  @Test
  void aSilentServerDelaysNoEditionAndIsCounted() throws Exception {
    try (ScriptedMailServer server = new ScriptedMailServer(0);
        Product node = serve(environment(server.port(), "TIMEOUT=100s"))) {
      server.replies.put("", "");
      Client cohort = withReport(node, "'schedule': '* * * * *',");
      Patience.until(
          "the next edition is issued",
          () -> cohort.read("reports/r").get("editions").asInt() > 1 && server.opened.get() > 0);
      assertThat(server.closed).as("the sender is still waiting").hasValue(0);
      cohort
          .put(
              "reports/r",
              "{'id': 'r', 'title': 'T', 'sections': [{'title': 'S', 'analysis': 'summary'}]}")
          .json(200);
      Patience.until(
          "the time-out is counted",
          () ->
              node.metric("riskset_calls_failed_total{to=\"mail\"}") > 0
                  && server.closed.get() > 0);
      Patience.until("its cause is logged", () -> node.output().contains("did not answer in time"));
    }
  }

  @Test
  void aServerThatAcceptsAfter33SecondsGetsTheMailOnce() throws Exception {
    try (ScriptedMailServer server = new ScriptedMailServer(0);
        Product node = serve(environment(server.port()))) {
      server.beforeAccepting = Duration.ofSeconds(33);
      Client cohort = withReport(node, "");
      Patience.until(
          "the first is sent",
          () -> cohort.read("reports/r/editions").at("/notices/0/sentAt").isTextual());
      Matching.check(
          cohort.read("reports/r/editions").at("/notices/0"), "{'attempts': 1, 'failure': null}");
      assertThat(server.heard("RCPT TO:<ana")).hasSize(1);
    }
  }
}
