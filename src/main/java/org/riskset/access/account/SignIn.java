package org.riskset.access.account;

import jakarta.inject.Singleton;
import java.util.Optional;
import org.riskset.access.Account;
import org.riskset.access.Caller;
import org.riskset.access.Secrets;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/**
 * Signing in and out. Each method that signs someone in gives the value of their session's cookie.
 */
@Singleton
public final class SignIn {
  private final Accounts accounts;
  private final Sessions sessions;
  private final AccessRecord record;

  SignIn(Accounts accounts, Sessions sessions, AccessRecord record) {
    this.accounts = accounts;
    this.sessions = sessions;
    this.record = record;
  }

  public String withPassword(String name, String password, String address) {
    return begin(prove(name.strip(), password, address), address);
  }

  private Caller prove(String name, String password, String address) {
    if (!sessions.mayAttempt(name)) {
      throw new Refusal(
          Refusal.Kind.TOO_MANY,
          Message.of(
              "There have been too many attempts for this name. Wait a few minutes, then try again."));
    }
    AccountEntity user =
        accounts
            .userNamed(name)
            .filter(entity -> entity.account().kind() == Account.Kind.PASSWORD)
            .orElse(null);
    boolean right = Secrets.matches(password, user == null ? null : user.secret);
    if (user == null || !right || user.caller().isEmpty()) {
      record.add(
          user == null ? Caller.UNKNOWN : user.account().caller(),
          AccessRecord.Action.SIGN_IN_FAILED,
          "from " + address);
      throw Refusal.invalid("The name or the password is not right, or the account is disabled.");
    }
    sessions.forgive(name);
    return user.account().caller();
  }

  /** Changes the caller's password, ends their existing sessions, and starts a new one. */
  public String changePassword(Caller caller, String present, String next, String address) {
    accounts.changeUser(
        prove(caller.name(), present, address), caller.id(), caller.grant(), false, false, next);
    return begin(caller, address);
  }

  private String begin(Caller caller, String from) {
    record.add(caller, AccessRecord.Action.SIGN_IN, "from " + from);
    return sessions.begin(caller, "");
  }

  /** Signs out, and returns the session's ID token if it began at the identity provider. */
  public Optional<String> out(Caller caller, String cookie) {
    Optional<String> idToken = sessions.end(cookie);
    record.add(caller, AccessRecord.Action.SIGN_OUT, "");
    return idToken;
  }
}
