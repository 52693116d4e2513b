package org.riskset.access.oidc;

import org.jboss.logging.Logger;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.log.erasure.ErasureLedger.Kind;
import org.riskset.outside.ExternalSystem;

/**
 * A failed sign-in through the identity provider, with one message for the person and another for
 * the log.
 */
public final class ProviderFailure extends Refusal {
  private static final long serialVersionUID = 1L;

  private final transient Message reason;
  private final boolean ofSetUp;

  private ProviderFailure(Kind kind, Message told, Message reason, boolean ofSetUp) {
    super(kind, told);
    this.reason = reason;
    this.ofSetUp = ofSetUp;
  }

  /** Reports a fault in the provider or its settings, which only an administrator can fix. */
  static ProviderFailure ofSetUp(Message reason) {
    return ofSetUp(Kind.UNAVAILABLE, reason);
  }

  /** Reports that the provider answered with a token that cannot be accepted. */
  static ProviderFailure ofToken(Message reason) {
    return ofSetUp(Kind.FORBIDDEN, reason);
  }

  private static ProviderFailure ofSetUp(Kind kind, Message reason) {
    return new ProviderFailure(
        kind,
        Message.of(
            "Sign-in through the identity provider is not working, and it is not your fault. Tell an administrator, or sign in with a password. %s",
            reason),
        reason,
        true);
  }

  /** Reports a failure that concerns only this person or this attempt. */
  static ProviderFailure ofPerson(Message told, Message reason) {
    return new ProviderFailure(Kind.FORBIDDEN, told, reason, false);
  }

  public Message reason() {
    return reason;
  }

  void log() {
    if (ofSetUp) {
      ExternalSystem.IDENTITY_PROVIDER.failed(reason);
    } else {
      Logger.getLogger(OidcClient.class)
          .warnf("A sign-in through the identity provider was refused. %s", reason);
    }
  }
}
