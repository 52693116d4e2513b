package org.riskset.mail;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.eclipse.angus.mail.util.MailSSLSocketFactory;
import org.riskset.base.Message;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.Settings;

/** The hospital's own certificates, from PEM, PKCS #12 or JKS files. */
final class TrustedCertificates {
  private TrustedCertificates() {}

  static SSLSocketFactory any() {
    try {
      MailSSLSocketFactory factory = new MailSSLSocketFactory();
      factory.setTrustAllHosts(true);
      return factory;
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException("Every JVM has TLS", impossible);
    }
  }

  /** Java's own, if none is set. */
  static SSLSocketFactory read(Settings settings) {
    String registry =
        settings
                .text(MailSettings.PREFIX + "tls-configuration-name")
                .map(name -> "quarkus.tls." + name + ".")
                .orElse("quarkus.tls.")
            + "trust-store.";
    Map<String, String> passwordOfPaths = new LinkedHashMap<>();
    passwordOfPaths.put(
        MailSettings.PREFIX + "truststore.paths", MailSettings.PREFIX + "truststore.password");
    passwordOfPaths.put(
        MailSettings.PREFIX + "key-store", MailSettings.PREFIX + "key-store-password");
    passwordOfPaths.put(registry + "pem.certs", registry + "pem.password");
    passwordOfPaths.put(registry + "p12.path", registry + "p12.password");
    passwordOfPaths.put(registry + "jks.path", registry + "jks.password");
    for (Map.Entry<String, String> names : passwordOfPaths.entrySet()) {
      List<String> paths = settings.list(names.getKey());
      if (!paths.isEmpty()) {
        try {
          return trusting(paths, settings.secret(names.getValue()).orElse("").toCharArray());
        } catch (IOException | GeneralSecurityException failure) {
          throw Settings.wrong(
              names.getKey(),
              Message.of("Its certificates cannot be read (%s).", ExternalSystem.said(failure)));
        }
      }
    }
    return (SSLSocketFactory) SSLSocketFactory.getDefault();
  }

  private static SSLSocketFactory trusting(List<String> paths, char[] password)
      throws IOException, GeneralSecurityException {
    KeyStore trusted = KeyStore.getInstance("PKCS12");
    trusted.load(null, null);
    for (String path : paths) {
      for (Certificate certificate : certificates(Path.of(path), password)) {
        trusted.setCertificateEntry("certificate " + trusted.size(), certificate);
      }
    }
    if (trusted.size() == 0) {
      throw new KeyStoreException("there are none");
    }
    TrustManagerFactory managers =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    managers.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, managers.getTrustManagers(), null);
    return context.getSocketFactory();
  }

  private static List<Certificate> certificates(Path file, char[] password)
      throws IOException, GeneralSecurityException {
    byte[] content = Files.readAllBytes(file);
    if (new String(content, UTF_8).contains("-----BEGIN")) {
      return List.copyOf(
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(content)));
    }
    KeyStore store = KeyStore.getInstance(file.toFile(), password);
    List<Certificate> found = new ArrayList<>();
    for (String alias : Collections.list(store.aliases())) {
      Optional.ofNullable(store.getCertificate(alias)).ifPresent(found::add);
    }
    return found;
  }
}
