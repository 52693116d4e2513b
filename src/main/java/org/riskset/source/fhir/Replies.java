package org.riskset.source.fhir;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.json.Json;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.TryLater;

/**
 * Reads a server's replies without ever quoting them, since they may quote a patient or a token.
 */
final class Replies {
  private Replies() {}

  /** Returns a missing node if the text is not JSON. */
  static JsonNode json(String text) {
    try {
      return Json.parse(text);
    } catch (Refusal notJson) {
      return MissingNode.getInstance();
    }
  }

  /**
   * Explains a reply with an unexpected status. Its OperationOutcome, if it has one, decides
   * whether a server error is worth a retry.
   */
  static Refusal failure(Message request, WebCall.Reply reply) {
    int status = reply.status();
    Issues issues = new Issues();
    issues.add(json(reply.body()));
    Message cause =
        Message.of(
            "%s: the server answers with status %s. %s",
            request, issues.isEmpty() ? "" + status : status + " (" + issues + ")", remedy(status));
    boolean passing =
        (status == 500 && !issues.isEmpty())
            ? issues.areTransient()
            : TryLater.isSuggestedBy(status) || (status >= 400 && issues.areTransient());
    return passing ? new TryLater(reply, cause) : new Refusal(Refusal.Kind.INVALID, cause);
  }

  private static Message remedy(int status) {
    return status == 401 || status == 403
        ? Message.of("Check the source's CLIENT_ID and SCOPE, and what the server lets it read.")
        : Message.of("The server's own log has the details.");
  }
}
