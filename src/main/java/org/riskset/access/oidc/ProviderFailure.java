package org.riskset.access.oidc;

import org.jboss.logging.Logger;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.log.erasure.ErasureLedger.Kind;
import org.riskset.outside.ExternalSystem;

/**
 * Why a sign-in through the identity provider failed: what the person is told, and what the log is.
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

  /** Only an administrator can mend it. */
  static ProviderFailure ofSetUp(Message reason) {
    return ofSetUp(Kind.UNAVAILABLE, reason);
  }

  /** The provider answered, with a token that cannot be accepted. */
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

  /** It concerns this person, or this one attempt. */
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
