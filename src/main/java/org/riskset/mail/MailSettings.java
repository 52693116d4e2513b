package org.riskset.mail;

import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.io.UnsupportedEncodingException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLSocketFactory;
import org.riskset.base.Message;
import org.riskset.outside.Settings;
import org.simplejavamail.utils.mail.dkim.DkimSigner;

/**
 * How to reach the mail server. The settings have the names of Quarkus's mailer.
 *
 * @param lastReply how long the server may take to accept a message that it has received whole
 */
public record MailSettings(
    InternetAddress from,
    String host,
    int port,
    Security security,
    SSLSocketFactory trust,
    boolean trustAll,
    Optional<DkimSigner> dkim,
    Optional<Login> login,
    Map<String, String> smtpOptions,
    Duration reply,
    Duration lastReply) {
  static final String PREFIX = "quarkus.mailer.";
  private static final int IMPLICIT_TLS_PORT = 465;

  public enum Security {
    DISABLED,
    OPTIONAL,
    REQUIRED,
    /** TLS from the first byte, and not by STARTTLS. */
    IMPLICIT
  }

  public record Login(String user, String password) {
    @Override
    public String toString() {
      return user;
    }
  }

  /** Reads the settings. Returns empty if no sender is set, or the mailer is set to mock. */
  public static Optional<MailSettings> read(Settings settings) {
    if (settings.flag(PREFIX + "mock")) {
      return Optional.empty();
    }
    return settings.text(PREFIX + "from").map(from -> read(settings, sender(from)));
  }

  private static MailSettings read(Settings settings, InternetAddress from) {
    boolean implicit = settings.flag(PREFIX + "tls") || settings.flag(PREFIX + "ssl");
    int port = (int) settings.whole(PREFIX + "port", 1, 65_535, implicit ? IMPLICIT_TLS_PORT : 25);
    boolean trustAll =
        settings.flag(PREFIX + "trust-all") || settings.flag("quarkus.tls.trust-all");
    Map<String, String> options = new HashMap<>();
    settings.text(PREFIX + "own-host-name").ifPresent(name -> options.put("localhost", name));
    settings.text(PREFIX + "bounce-address").ifPresent(address -> options.put("from", address));
    settings
        .text(PREFIX + "auth-methods")
        .ifPresent(methods -> options.put("auth.mechanisms", methods));
    options.put("ehlo", "" + !settings.flag(PREFIX + "disable-esmtp"));
    return new MailSettings(
        from,
        settings.text(PREFIX + "host", "localhost"),
        port,
        implicit || port == IMPLICIT_TLS_PORT ? Security.IMPLICIT : startTls(settings),
        trustAll ? TrustedCertificates.any() : TrustedCertificates.read(settings),
        trustAll,
        Dkim.read(settings),
        login(settings),
        options,
        settings.duration(PREFIX + "timeout", Duration.ofSeconds(30)),
        Duration.ofMinutes(10)); // RFC 5321, 4.5.3.2.6
  }

  private static InternetAddress sender(String text) {
    try {
      InternetAddress address = new InternetAddress(text, true);
      return new InternetAddress(address.getAddress(), address.getPersonal(), "UTF-8");
    } catch (AddressException | UnsupportedEncodingException unreadable) {
      throw Settings.wrong(PREFIX + "from", Message.of("Give an e-mail address."));
    }
  }

  private static Security startTls(Settings settings) {
    String name = PREFIX + "start-tls";
    String value = settings.text(name).orElse("OPTIONAL").toUpperCase(Locale.ROOT);
    if (!value.matches("DISABLED|OPTIONAL|REQUIRED")) {
      throw Settings.wrong(name, Message.of("Give DISABLED, OPTIONAL or REQUIRED."));
    }
    return Security.valueOf(value);
  }

  private static Optional<Login> login(Settings settings) {
    if (settings.text(PREFIX + "login").filter("DISABLED"::equalsIgnoreCase).isPresent()) {
      return Optional.empty();
    }
    return settings
        .secret(PREFIX + "username")
        .flatMap(
            user ->
                settings.secret(PREFIX + "password").map(password -> new Login(user, password)));
  }

  public String place() {
    return host + ":" + port;
  }

  /** Returns these settings with short timeouts, for when a person is waiting for the result. */
  public MailSettings impatient() {
    Duration most = Duration.ofSeconds(10);
    return new MailSettings(
        from,
        host,
        port,
        security,
        trust,
        trustAll,
        dkim,
        login,
        smtpOptions,
        reply.compareTo(most) < 0 ? reply : most,
        Duration.ofSeconds(45));
  }
}
