package org.riskset.access;

import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.log.Digest;

/** Recognises bearer tokens. */
@Singleton
public final class Tokens {
  private final Digest admin;

  Tokens(@ConfigProperty(name = "riskset.admin-token") String adminToken) {
    admin = Digest.of(adminToken);
  }

  public Optional<Caller> identify(String token) {
    return admin.equals(Digest.of(token))
        ? Optional.of(new Caller("admin", "admin"))
        : Optional.empty();
  }
}
