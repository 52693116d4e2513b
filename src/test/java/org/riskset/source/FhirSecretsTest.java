package org.riskset.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.riskset.base.Refusal;
import org.riskset.source.StandIn.Reply;
import org.riskset.source.StandIn.Request;

/** The second server is on another port, which makes it another origin. */
class FhirSecretsTest extends FhirFixture {
  @AutoClose private final StandIn other = new StandIn();

  private void movePatientsToOther() {
    editManifest(fhir.origin() + "/files/Patient", other.origin() + "/files/Patient");
    other.always(FILE, reply -> Reply.of(200, PATIENTS));
  }

  private List<String> authorisationsAtOther() {
    return other.requests().stream().map(request -> request.header("Authorization")).toList();
  }

  @Test
  void aTokenIsRenewedBeforeItExpires() {
    fhir.misbehave(STATUS, 3, reply -> Reply.of(202, "").with("Retry-After", "200"));
    assertWholeExportArrives();
    assertThat(requests(TOKEN)).hasSize(2);
    assertThat(requests(STATUS)).hasSize(4);
  }

  @Test
  void aRefusedTokenIsReplacedOnce() {
    fhir.misbehave(STATUS, 1, reply -> Reply.of(202, ""));
    time.meanwhile = fhir::revokeTokens;
    assertWholeExportArrives();
    assertThat(requests(TOKEN)).hasSize(2);
    fhir.always(KICK_OFF, reply -> Reply.of(401, ""));
    assertThat(failure()).contains("status 401", "CLIENT_ID");
    assertThat(requests(KICK_OFF)).hasSize(3);
  }

  @Test
  void aRefusedClientOrANarrowedScopeIsAFailure() {
    assertThat(failure("client-id", "stranger")).contains("status 400, invalid_client");
    fhir.misbehave(TOKEN, 1, reply -> reply.edited(text -> text.replace("access-", "access-\\n")));
    assertThat(failure()).contains("no access token");
    assertThat(failure("scope", "system/Patient.rs system/Encounter.c"))
        .contains("read Encounter.");
    assertThat(requests(KICK_OFF)).isEmpty();
    assertWholeExportArrives("scope", "system/*.cruds");
  }

  @Test
  void aServerWithOnlyTheNewerScopesIsAskedForThose() {
    fhir.always(
        DISCOVERY,
        reply -> reply.edited(text -> text.replace("{", "{\"capabilities\":[\"permission-v2\"],")));
    assertWholeExportArrives();
    assertThat(requests(TOKEN).get(0).form())
        .containsEntry("scope", "system/Encounter.rs system/Patient.rs");
  }

  @Test
  void theAssertionGoesOnlyToTheServerOrToTheDeclaredTokenAddress() {
    fhir.always(
        DISCOVERY, reply -> reply.edited(text -> text.replace(fhir.origin(), other.origin())));
    assertThat(failure("trusted-hosts", other.origin())).contains(other.origin(), "TOKEN_URL");
    fhir.misbehave(TOKEN, 1, reply -> Reply.redirect(other.origin() + "/token"));
    assertThat(failure("token-url", fhir.origin() + "/token")).contains("status 307");
    assertWholeExportArrives("token-url", fhir.origin() + "/token");
    assertThat(requests(DISCOVERY)).hasSize(1);
    assertThat(other.requests()).isEmpty();
  }

  @Test
  void noReplyLeadsToAHostThatIsNotDeclared() {
    String away = other.origin() + "/Maria?signature=1";
    fhir.misbehave(KICK_OFF, 1, reply -> reply.with("Content-Location", away));
    assertThat(failure("file-hosts", other.origin())).contains(other.origin(), "TRUSTED_HOSTS");
    for (Predicate<Request> step : List.of(DISCOVERY, KICK_OFF, STATUS, FILE)) {
      fhir.misbehave(step, 1, reply -> Reply.redirect(away));
      assertThat(failure()).containsAnyOf("was not contacted", "status 307");
    }
    editManifest("\"error\":[]", "\"link\":[{\"relation\":\"next\",\"url\":\"" + away + "\"}]");
    assertThat(failure()).contains("TRUSTED_HOSTS");
    fhir.behave();
    movePatientsToOther();
    assertThat(failure()).contains("FILE_HOSTS");
    assertThat(other.requests()).isEmpty();
  }

  @Test
  void anAddressThatIsNotPlainlyOnTheWebIsRefused() {
    String withUser = other.origin().replace("//", "//Maria@");
    for (String address : List.of("file:///Maria", withUser, "http://[Maria", "")) {
      fhir.behave();
      editManifest(fhir.origin() + "/files/Patient?signature=signed", address);
      assertThat(failure("file-hosts", other.origin())).contains("not a valid web address");
    }
    assertThat(other.requests()).isEmpty();
  }

  @Test
  void aFileHostGetsTheTokenOnlyIfItIsTrusted() {
    other.misbehave(FILE, 1, reply -> Reply.of(401, ""));
    movePatientsToOther();
    assertThat(failure("file-hosts", other.origin())).contains("wants the access token");
    assertWholeExportArrives("file-hosts", other.origin());
    assertThat(authorisationsAtOther()).containsExactly("", "");
    assertWholeExportArrives("trusted-hosts", other.origin());
    assertThat(authorisationsAtOther()).last().asString().startsWith("Bearer access-");
  }

  @Test
  void aRedirectToAFileHostDropsTheToken() {
    fhir.always(FILE, reply -> Reply.redirect(other.origin() + "/files/Patient"));
    other.misbehave(FILE, 1, reply -> Reply.of(200, PATIENTS));
    assertWholeExportArrives("file-hosts", other.origin());
    other.always(FILE, reply -> Reply.redirect(fhir.origin() + "/files/Patient"));
    assertThat(failure("file-hosts", other.origin())).contains("redirects more than 5 times");
    assertThat(authorisationsAtOther()).containsOnly("");
    assertThat(requests(FILE)).last().matches(request -> request.header("Authorization").isEmpty());
  }

  @Test
  void filesThatNeedNoTokenGetNone() {
    editManifest("\"requiresAccessToken\":true", "\"requiresAccessToken\":false");
    fhir.always(FILE, reply -> Reply.of(200, PATIENTS));
    fhir.hold(PATIENTS);
    assertThat(run.fetch(source())).containsValue(PATIENTS);
    assertThat(requests(FILE)).map(request -> request.header("Authorization")).containsExactly("");
  }

  @Test
  void aServerWithNoAuthorisationNeedsNoClient() {
    other.always(KICK_OFF, reply -> Reply.of(202, "").with("Content-Location", "/status"));
    other.always(STATUS, reply -> Reply.of(200, "{\"output\":[{\"url\":\"/files/Patient\"}]}"));
    other.always(FILE, reply -> Reply.of(200, PATIENTS));
    Sources open = time.declare(Map.of("KIND", "fhir", "URL", other.origin() + "/"));
    assertThat(run.fetch(open)).containsExactly(entry("Resources.1.ndjson", PATIENTS));
    assertThatThrownBy(() -> open.check("lab")).isInstanceOf(Refusal.class);
    other.always(
        request -> request.path().equals("/metadata"),
        reply -> Reply.of(200, "{\"resourceType\":\"CapabilityStatement\"}"));
    assertThat(open.check("lab").toString()).contains("answers as a FHIR server");
    assertThat(authorisationsAtOther()).containsOnly("");
  }
}
