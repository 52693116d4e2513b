package org.riskset.access;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A person or a token, without its secret. */
public record Account(
    String id,
    Kind kind,
    String name,
    Grant grant,
    boolean disabled,
    Instant createdAt,
    @Nullable Instant expiresAt,
    @Nullable RoleSource roleFrom) {
  /** Who gave the role of someone who signs in through the provider. The names are stored. */
  public enum RoleSource {
    PROVIDER,
    /** It holds for as long as the provider gives none. */
    ADMIN,
    /** They cannot sign in until one of the two does. */
    NOBODY
  }

  /** How it proves itself. The names are stored. */
  public enum Kind {
    PASSWORD,
    /** Through the OpenID Connect provider. */
    PROVIDER,
    TOKEN
  }

  /** The provider may make someone an admin for a while. Their sites are kept, and do not apply. */
  public Caller caller() {
    return new Caller(id, name, grant.inForce());
  }

  public boolean awaitsRole() {
    return roleFrom == RoleSource.NOBODY;
  }
}
