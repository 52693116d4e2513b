package org.riskset.check;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.check.CheckResult.Verdict;
import org.riskset.log.erasure.ErasureLedger;
import org.riskset.mail.MailConnection;
import org.riskset.mail.MailSettings;
import org.riskset.outside.Settings;
import org.riskset.outside.WebCall;

/** Runs every check except the database's, which need a connection from the caller. */
public final class Checks {
  private static final long MEGABYTE = 1 << 20;
  private static final long LEAST_FREE_BYTES = 256 * MEGABYTE;

  /** Enough free space for the largest upload and the embedded database's write-ahead log. */
  private static final long ROOMY_BYTES = 5 * 1024 * MEGABYTE;

  private Checks() {}

  public static List<CheckResult> of(Settings settings, Path data, ErasureLedger erasures) {
    List<CheckResult> results = new ArrayList<>(ProviderChecks.of(settings));
    results.add(CheckResult.of(Message.of("Mail"), () -> mail(settings)));
    results.add(CheckResult.of(Message.of("Public address"), () -> publicAddress(settings)));
    results.add(CheckResult.of(Message.of("Disk"), () -> disk(data, erasures)));
    results.addAll(SourceChecks.of(settings));
    results.add(CheckResult.of(Message.of("Settings"), () -> limits(settings)));
    return results;
  }

  private static Verdict limits(Settings settings) {
    SettingRules.requireLimits(settings);
    return Verdict.fine("The limits and times can be read.");
  }

  /** Connects and signs in to the mail server, without sending anything. */
  private static Verdict mail(Settings settings) {
    MailSettings mail = MailSettings.read(settings).orElse(null);
    if (mail == null) {
      return Verdict.fine("None is set up.");
    }
    try (MailConnection server = MailConnection.open(mail.impatient())) {
      if (mail.login().isPresent() && !server.offersSignIn()) {
        return Verdict.note(
            "%s answers, and asks for no password, so the one that is set was not tried.",
            mail.place());
      }
      return mail.login().isPresent() && !server.isEncrypted()
          ? Verdict.note(
              "%s takes the password, which travels unencrypted. Turn TLS on there, and set QUARKUS_MAILER_START_TLS to REQUIRED.",
              mail.place())
          : Verdict.fine(
              "%s answers, and refuses nothing so far. A test mail shows the rest.", mail.place());
    }
  }

  private static Verdict publicAddress(Settings settings) {
    URI address = settings.publicUrl().orElse(null);
    if (address == null) {
      if (settings.text("quarkus.mailer.from").isPresent()) {
        throw Refusal.invalid("There is no address to link to. Set RISKSET_PUBLIC_URL.");
      }
      return Verdict.fine("None is set, so each request's own is used.");
    }
    WebCall.Reply reply;
    try {
      reply = WebCall.get(address.resolve("/q/health/live"));
    } catch (Refusal away) {
      throw Refusal.unavailable(
          "%s Start Riskset and its proxy, or correct RISKSET_PUBLIC_URL.", away.detail());
    }
    if (reply.status() != 200 || !reply.body().contains("\"UP\"")) {
      throw Refusal.unavailable(
          "%s answers with status %s, and not as Riskset does. Check the proxy, or correct RISKSET_PUBLIC_URL.",
          address.toString(), reply.status());
    }
    return address.getScheme().equals("https")
        ? Verdict.fine("Riskset answers at %s.", address.toString())
        : Verdict.note(
            "Riskset answers at %s, without TLS. Put a proxy with TLS in front.",
            address.toString());
  }

  private static Verdict disk(Path data, ErasureLedger erasures) {
    var unused = erasures.read();
    Path existing = data.toAbsolutePath().normalize();
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw Refusal.invalid(
          "This user cannot write in %s. Check its owner and permissions.", existing.toString());
    }
    long free = existing.toFile().getUsableSpace();
    if (free < LEAST_FREE_BYTES) {
      throw Refusal.unavailable(
          "Only %s MB are free in %s. Free some space.", free / MEGABYTE, existing.toString());
    }
    return free < ROOMY_BYTES
        ? Verdict.note(
            "Only %s MB are free in %s, and a large import may need 5 GB.",
            free / MEGABYTE, existing.toString())
        : Verdict.fine("%s MB are free in %s.", free / MEGABYTE, existing.toString());
  }
}
