package org.riskset.source.redcap;

import java.util.Locale;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.TryLater;

/**
 * Explains a reply that is not what was asked for. REDCap sends some errors with status 200, and
 * after part of the data. Its words are recognised but never quoted, since they may quote a record.
 */
final class RedcapErrors {
  private RedcapErrors() {}

  /**
   * Returns the refusal, whose kind is {@code TOO_LARGE} if a smaller request may succeed.
   *
   * @param text the reply's body, or its two ends
   */
  static Refusal explain(WebCall.Reply reply, String text) {
    String said = text.toLowerCase(Locale.ROOT);
    int status = reply.status();
    if (said.contains("redcap ran out of server memory")
        || said.contains("too much data trying to be exported")) {
      return Refusal.tooLarge("REDCap ran out of memory. Ask its administrator to give it more.");
    }
    if (status / 100 == 3) {
      return Refusal.invalid(
          "REDCap's address redirects, and the token is sent nowhere else. Set the source's URL to the API's own address, which ends in /api/.");
    }
    if (status != 429 && said.contains("has been banned due to suspected abuse")) {
      return Refusal.invalid(
          "REDCap has banned this server's address for too many requests. Ask its administrator to lift the ban.");
    }
    if (status == 401 || status == 403 || said.contains("do not have permissions to use the api")) {
      return Refusal.invalid(
          "REDCap refuses the token. Check the source's TOKEN, and that its user has the rights API Export and Full Data Set.");
    }
    if (status == 200) {
      return explainContent(reply, said.strip());
    }
    Message cause =
        Message.of(
            "REDCap answers with status %s. Check the source's URL, and REDCap's own log.", status);
    return TryLater.isSuggestedBy(status)
        ? new TryLater(reply, cause)
        : new Refusal(Refusal.Kind.INVALID, cause);
  }

  private static Refusal explainContent(WebCall.Reply reply, String said) {
    if (said.startsWith("{\"error\"") || said.startsWith("error:") || said.contains("<error>")) {
      return Refusal.invalid(
          "REDCap sent an error instead of data. Try the export in its API Playground, which shows the error.");
    }
    return new TryLater(
        reply,
        said.startsWith("<")
            ? Message.of(
                "REDCap sent a web page instead of data. It may be offline or behind a sign-in, or the source's URL may not end in /api/.")
            : Message.of("REDCap's reply is cut off, or is not the data that was asked for."));
  }
}
