package org.riskset.source.redcap;

import java.net.URI;
import org.riskset.base.Message;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.Origin;
import org.riskset.source.remote.TimeLimits;

/** The declaration of a REDCap project. */
public record RedcapSettings(URI url, String token, int batchSize, TimeLimits limits) {
  /** PHP by default drops a form's fields after the first 1,000, and each record id is a field. */
  private static final int LARGEST_BATCH = 900;

  public static RedcapSettings read(SettingGroup declaration) {
    URI url = Origin.address(declaration, "url").orElseThrow(() -> declaration.missing("url"));
    String token =
        declaration.secret("token").orElseThrow(() -> declaration.missing("token")).strip();
    if (!token.matches("\\p{Alnum}{32}")) {
      throw declaration.wrong(
          "token", Message.of("Give the project's API token, which has 32 letters and digits."));
    }
    return new RedcapSettings(
        // Without its slash the address is redirected, and the token follows no redirect.
        url.getPath().endsWith("/api") ? URI.create(url + "/") : url,
        token,
        (int) declaration.whole("batch-size", 1, LARGEST_BATCH, 200),
        TimeLimits.read(declaration));
  }

  @Override
  public String toString() {
    return WebCall.place(url);
  }
}
