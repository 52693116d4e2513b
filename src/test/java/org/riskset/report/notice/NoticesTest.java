package org.riskset.report.notice;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.ConfigProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Postbox;
import org.riskset.ScriptedMailServer;
import org.riskset.Surfer;
import org.riskset.api.Events;
import org.riskset.app.Patience;
import org.riskset.app.TestDatabase;
import org.riskset.cohort.Ward;
import org.riskset.notice.NoticeSender;
import org.riskset.report.issue.Scheduler;

/** The sender is given its time by the test. */
@QuarkusTest
class NoticesTest {
  @Inject NoticeSender sender;
  @Inject Scheduler scheduler;

  private final Instant later = Instant.now().plus(Duration.ofHours(1));
  private Client cohort;

  private static int port() {
    return ConfigProvider.getConfig().getValue("quarkus.mailer.port", Integer.class);
  }

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
    cohort.append(Events.entry("MRN-1", 0), Events.death("MRN-1", 3));
  }

  /** So that no notice is left for another test. */
  @AfterEach
  void giveUp() throws SQLException {
    try (Connection connection = TestDatabase.asOwner()) {
      connection
          .createStatement()
          .execute(
              "update notice set next_at = null; update report set next_due = null where cohort = '"
                  + cohort.id()
                  + "'");
    }
  }

  /** The lock keeps the service's own timer from taking a turn before the test's. */
  private void issueAndSend(String... recipients) {
    define("", recipients);
    NoticeSender locked = sender;
    synchronized (locked) {
      cohort.post("reports/r/editions", "").json(201);
      sender.sendDue(later);
    }
  }

  @CanIgnoreReturnValue
  private JsonNode define(String more, String... recipients) {
    String listed =
        Stream.of(recipients)
            .map(name -> "'" + name + "@example.org'")
            .collect(Collectors.joining(","));
    return cohort
        .post(
            "reports",
            "{'id': 'r', 'title': 'Weekly', %s 'recipients': [%s], 'sections': [{'title': 'S', 'analysis': 'summary'}]}"
                .formatted(more, listed))
        .json(201);
  }

  private double failures() {
    return Double.parseDouble(
        cohort
            .get("/q/metrics")
            .text()
            .replaceFirst("(?s).*riskset_calls_failed_total\\{to=\"mail\"} (\\S+).*", "$1"));
  }

  @Test
  void aNoticeIsALinkAndIsTriedAgain() {
    try (Postbox postbox = new Postbox(port())) {
      postbox.refusing = true;
      issueAndSend("committee");
      assertThat(cohort.read("reports/r/editions").at("/notices/0/failure").asText())
          .contains("Try again later");
      assertThat(cohort.grant("viewer").read("reports/r/editions").has("notices")).isFalse();
      postbox.refusing = false;
      sender.sendDue(later.plusSeconds(60));
      assertThat(postbox.letters).isEmpty();
      sender.sendDue(later.plus(Duration.ofMinutes(5)));
      sender.sendDue(later.plus(Duration.ofDays(1)));
      assertThat(postbox.letters)
          .singleElement()
          .asString()
          .contains("Weekly, edition 1", "/cohorts/" + cohort.id() + "/reports/r/editions/1")
          .doesNotContain("MRN", "death");
      Matching.check(
          cohort.read("reports/r/editions"),
          "{'notices': [{'nextAttempt': null, 'failure': null}]}");
    }
  }

  @Test
  void aRefusedRecipientIsGivenUpAndARetryKeepsItsMessageId() throws IOException {
    try (ScriptedMailServer server = new ScriptedMailServer(port())) {
      server.replies.putAll(Map.of("RCPT TO:<ana", "550 no such user", ".", "451 later"));
      issueAndSend("ana", "rui");
      server.replies.remove(".");
      sender.sendDue(later.plus(Duration.ofDays(1)));
      assertThat(server.heard("RCPT TO:<ana")).hasSize(1);
      assertThat(server.heard("Message-ID"))
          .hasSize(2)
          .containsOnly(server.heard("Message-ID").get(0));
      Matching.check(
          cohort.read("reports/r/editions"),
          "{'notices': [{'attempts': 1, 'sentAt': null, 'nextAttempt': null}, {'attempts': 2, 'failure': null}]}");
    }
  }

  @Test
  void aFaultOfTheServerEndsTheRoundAndIsCounted() throws IOException {
    try (ScriptedMailServer server = new ScriptedMailServer(port())) {
      server.replies.put("MAIL FROM", "530 sign in first");
      double before = failures();
      issueAndSend("ana", "rui", "eva");
      sender.sendDue(later.plusSeconds(60));
      assertThat(server.heard("MAIL FROM")).hasSize(1);
      assertThat(failures()).isEqualTo(before + 1);
      assertThat(cohort.read("reports/r/editions").findValuesAsText("failure"))
          .hasSize(3)
          .allMatch(failure -> failure.contains("sign in first"));
    }
  }

  @Test
  void aSilentServerDelaysNoEdition() throws Exception {
    CompletableFuture<Void> sending;
    try (ScriptedMailServer server = new ScriptedMailServer(port())) {
      server.replies.put("", "");
      Instant due =
          Instant.parse(define("'schedule': '0 7 * * *',", "ana").get("nextDue").asText());
      scheduler.catchUp(due);
      sending = CompletableFuture.runAsync(() -> sender.sendDue(later.plus(Duration.ofDays(2))));
      Patience.until("the sender waits for a greeting", () -> server.opened.get() > 0);
      scheduler.catchUp(due.plus(Duration.ofDays(1)));
      assertThat(cohort.read("reports/r/editions").get("editions")).hasSize(2);
      assertThat(server.closed).hasValue(0);
    }
    sending.join();
  }

  @Test
  void anAdministratorSendsATestMailOrLearnsWhyNot() {
    Surfer admin = new Surfer(cohort);
    admin.signIn(cohort.addPerson("admin"), Surfer.PASSWORD);
    assertThat(admin.post("/admin/check/mail", "recipient=ana@example.org").text())
        .contains("QUARKUS_MAILER_HOST");
    assertThat(admin.get("/").text()).contains("Recent failure");
    try (Postbox postbox = new Postbox(port())) {
      assertThat(admin.post("/admin/check/mail", "recipient=a@b%0D%0ABcc:c@d").text())
          .contains("not an e-mail address");
      assertThat(admin.post("/admin/check/mail", "recipient=ana@example.org").status())
          .isEqualTo(303);
      assertThat(postbox.letters).singleElement().asString().contains("A test from Riskset");
    }
  }
}
