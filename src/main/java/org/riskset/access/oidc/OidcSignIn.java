package org.riskset.access.oidc;

import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Optional;
import org.riskset.access.Account;
import org.riskset.access.Caller;
import org.riskset.access.account.Accounts;
import org.riskset.access.account.Sessions;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Message;

/** Signing in and out through the identity provider. Each failure is logged and recorded. */
@Singleton
public final class OidcSignIn {
  private final OidcClient provider;
  private final Accounts accounts;
  private final Sessions sessions;
  private final AccessRecord record;

  OidcSignIn(OidcClient provider, Accounts accounts, Sessions sessions, AccessRecord record) {
    this.provider = provider;
    this.accounts = accounts;
    this.sessions = sessions;
    this.record = record;
  }

  /** Starts a sign-in, and returns the provider's URL to which the browser is redirected. */
  public URI begin(String secret, URI callback, boolean afresh, String address) {
    try {
      return provider.begin(secret, callback, afresh);
    } catch (ProviderFailure failure) {
      throw noted(Caller.UNKNOWN, failure, address);
    }
  }

  /** Completes a sign-in, and returns the value of the session's cookie. */
  public String finish(String secret, URI callback, OidcClient.Reply reply, String address) {
    Caller caller = Caller.UNKNOWN;
    try {
      OidcClient.Person person = provider.finish(secret, callback, reply);
      Account account =
          accounts.vouchedFor(
              person.subject(), person.claims().name(), person.claims().role().orElse(null));
      caller = account.caller();
      checkAdmitted(account, person.claims());
      record.add(caller, AccessRecord.Action.SIGN_IN, "from " + address + " through the provider");
      return sessions.begin(caller, person.idToken());
    } catch (ProviderFailure failure) {
      throw noted(caller, failure, address);
    }
  }

  private static void checkAdmitted(Account account, Claims claims) {
    if (account.disabled()) {
      throw ProviderFailure.ofPerson(
          Message.of("Your account is disabled. Ask an administrator."),
          Message.of("The account is disabled."));
    }
    if (account.roleFrom() == Account.RoleSource.NOBODY) {
      throw ProviderFailure.ofPerson(
          Message.of(
              "The identity provider gives you no role in Riskset. Ask an administrator, who can now give you one under People and tokens."),
          claims.whyNoRole());
    }
  }

  private ProviderFailure noted(Caller caller, ProviderFailure failure, String address) {
    failure.log();
    record.add(
        caller,
        AccessRecord.Action.SIGN_IN_FAILED,
        "from " + address + " through the provider: " + failure.reason());
    return failure;
  }

  /** Returns the provider's sign-out URL, or empty if it has none or cannot be reached. */
  public Optional<URI> signOut(String idToken, URI back) {
    try {
      return provider.exists() ? provider.signOut(idToken, back) : Optional.empty();
    } catch (ProviderFailure failure) {
      failure.log();
      return Optional.empty();
    }
  }
}
