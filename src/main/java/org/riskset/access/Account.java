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
    @Nullable Instant expiresAt) {
  /** How it proves itself. The names are stored. */
  public enum Kind {
    PASSWORD,
    /** Through the OpenID Connect provider. */
    PROVIDER,
    TOKEN
  }

  public Caller caller() {
    return new Caller(id, name, grant);
  }
}
