package org.riskset.app;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A certificate for 127.0.0.1 that nobody else has signed, as a hospital's own would be. */
record OwnCertificate(Path certificate, Path key, Path keyStore) {
  static final String PASSWORD = "changeit";

  static OwnCertificate in(Path folder) throws Exception {
    OwnCertificate made =
        new OwnCertificate(
            folder.resolve("cert.pem"), folder.resolve("key.pem"), folder.resolve("store.p12"));
    openssl(
        "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -out %s -keyout %s"
            .formatted(made.certificate, made.key));
    openssl(
        "pkcs12 -export -in %s -inkey %s -out %s -passout pass:%s"
            .formatted(made.certificate, made.key, made.keyStore, PASSWORD));
    return made;
  }

  private static void openssl(String arguments) throws Exception {
    Product.start(List.of(("openssl " + arguments).split(" ", -1)), Path.of("."), 0, Map.of())
        .ends(0);
  }
}
