package org.riskset.mail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.ScriptedMailServer;
import org.riskset.app.Patience;
import org.riskset.outside.Settings;

class MailConnectionTest {
  private static final Letter LETTER = new Letter("id", "ana@example.org", "Edição 1", "A link");

  private static MailSettings settings(ScriptedMailServer server, String... more) {
    Map<String, String> given =
        new HashMap<>(
            Map.of(
                "quarkus.mailer.from",
                "Riskset <riskset@example.org>",
                "quarkus.mailer.host",
                "127.0.0.1",
                "quarkus.mailer.port",
                "" + server.port()));
    Stream.of(more)
        .map(setting -> setting.split("=", 2))
        .forEach(parts -> given.put("quarkus.mailer." + parts[0], parts[1]));
    return MailSettings.read(Settings.of(given)).orElseThrow();
  }

  private static void send(MailSettings settings) {
    try (MailConnection connection = MailConnection.open(settings)) {
      connection.send(LETTER);
    }
  }

  private static MailFailure failure(MailSettings settings) {
    return catchThrowableOfType(MailFailure.class, () -> send(settings));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "MAIL FROM"})
  void aTimeOutClosesTheConnection(String silentAt) throws Exception {
    try (ScriptedMailServer server = new ScriptedMailServer(0)) {
      server.replies.put(silentAt, "");
      MailFailure failure = failure(settings(server, "timeout=300ms"));
      assertThat(failure.detail().toString()).contains("did not answer in time");
      assertThat(failure.reach()).isEqualTo(MailFailure.Reach.EVERY_MESSAGE);
      Patience.until("the connection is closed", () -> server.closed.get() == 1);
    }
  }

  @Test
  void theLastReplyIsAwaitedForLongerThanTheOthers() throws IOException {
    try (ScriptedMailServer server = new ScriptedMailServer(0)) {
      server.beforeAccepting = Duration.ofSeconds(3);
      send(settings(server, "timeout=2s"));
      assertThat(server.heard("Message-ID")).containsExactly("Message-ID: <id@example.org>");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "RCPT TO, 550 no such user, FINAL, no such user",
    "RCPT TO, 450 greylisted, FOR_NOW, greylisted",
    "., 554 spam, FINAL, spam",
    "., 451 later, FOR_NOW, later",
    "MAIL FROM, 553 not yours, EVERY_MESSAGE, QUARKUS_MAILER_FROM",
    "MAIL FROM, 530 STARTTLS first, EVERY_MESSAGE, QUARKUS_MAILER_START_TLS",
    "AUTH, 535 wrong, EVERY_MESSAGE, QUARKUS_MAILER_PASSWORD",
    "'', 554 go away, EVERY_MESSAGE, go away"
  })
  void aRefusalIsToldByItsCause(String command, String reply, MailFailure.Reach reach, String words)
      throws IOException {
    try (ScriptedMailServer server = new ScriptedMailServer(0)) {
      server.replies.put(command, reply);
      MailFailure failure = failure(settings(server, "username=u", "password=secret"));
      assertThat(failure.reach()).isEqualTo(reach);
      assertThat(failure.detail().toString()).contains(words).doesNotContain("secret");
      assertThat(server.heard("AUTH")).hasSizeLessThan(2);
    }
  }

  @Test
  void aPasswordIsSentExactlyAsSetAndNotWithoutTlsWhereThatIsRequired() throws IOException {
    try (ScriptedMailServer server = new ScriptedMailServer(0)) {
      String password = "pa$$word ${x} \\$";
      assertThat(
              failure(settings(server, "username=u", "password=" + password, "start-tls=REQUIRED"))
                  .detail()
                  .toString())
          .contains("does not offer TLS");
      assertThat(server.heard("AUTH")).isEmpty();
      send(settings(server, "username=u", "password=" + password));
      assertThat(
              new String(
                  Base64.getDecoder().decode(server.heard("AUTH PLAIN ").get(0).substring(11)),
                  UTF_8))
          .endsWith("\0u\0" + password);
    }
  }

  @Test
  void theDkimSettingsSignTheMessage() throws Exception {
    String key =
        Base64.getEncoder()
            .encodeToString(
                KeyPairGenerator.getInstance("RSA").generateKeyPair().getPrivate().getEncoded());
    try (ScriptedMailServer server = new ScriptedMailServer(0)) {
      send(
          settings(
              server,
              "dkim.enabled=true",
              "dkim.private-key=" + key,
              "dkim.sdid=example.org",
              "dkim.selector=one"));
      assertThat(String.join("", server.heard))
          .contains("DKIM-Signature:", "d=example.org", "s=one", "<id@example.org>");
    }
  }
}
