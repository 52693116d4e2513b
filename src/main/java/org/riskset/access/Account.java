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
  /**
   * Who gave the role of someone who signs in through the identity provider. The constants' names
   * are stored.
   */
  public enum RoleSource {
    PROVIDER,
    /** An administrator gave the role. It applies for as long as the provider gives none. */
    ADMIN,
    /**
     * Nobody has given a role. The person cannot sign in until the provider or an administrator
     * does.
     */
    NOBODY
  }

  /** How the account authenticates. The constants' names are stored. */
  public enum Kind {
    PASSWORD,
    /** Through the OpenID Connect provider. */
    PROVIDER,
    TOKEN
  }

  /**
   * Returns the account as a caller. The provider may make someone an admin temporarily, so an
   * admin's sites stay stored but do not apply.
   */
  public Caller caller() {
    return new Caller(id, name, grant.inForce());
  }

  public boolean awaitsRole() {
    return roleFrom == RoleSource.NOBODY;
  }
}
