package org.riskset.mail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.interfaces.RSAPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.Settings;
import org.simplejavamail.utils.mail.dkim.DkimException;
import org.simplejavamail.utils.mail.dkim.DkimSigner;

/**
 * Reads the DKIM settings, for when Riskset signs mail itself rather than leaving that to the mail
 * server.
 */
final class Dkim {
  private static final String PREFIX = MailSettings.PREFIX + "dkim.";

  private Dkim() {}

  static Optional<DkimSigner> read(Settings settings) {
    if (!settings.flag(PREFIX + "enabled")) {
      return Optional.empty();
    }
    try {
      Optional<String> given = settings.secret(PREFIX + "private-key");
      String pem =
          given.isPresent()
              ? given.get()
              : Files.readString(Path.of(required(settings, "private-key-path")));
      byte[] key = Base64.getMimeDecoder().decode(pem.replaceAll("-----[A-Z ]+-----", ""));
      DkimSigner signer =
          new DkimSigner(
              required(settings, "sdid"),
              required(settings, "selector"),
              (RSAPrivateKey)
                  KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(key)));
      signer.setCheckDomainKey(false);
      settings.text(PREFIX + "auid").ifPresent(signer::setIdentity);
      return Optional.of(signer);
    } catch (IOException
        | GeneralSecurityException
        | IllegalArgumentException
        | DkimException failure) {
      throw Settings.wrong(
          PREFIX + "enabled",
          Message.of(
              "It needs a domain, a selector and an RSA key in PKCS #8 (%s).",
              ExternalSystem.said(failure)));
    }
  }

  private static String required(Settings settings, String name) {
    return settings
        .text(PREFIX + name)
        .orElseThrow(
            () ->
                Settings.wrong(
                    PREFIX + name, Message.of("It is empty. Give it a value, or unset it.")));
  }
}
