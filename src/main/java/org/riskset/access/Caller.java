package org.riskset.access;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.log.store.Import;
import org.riskset.log.store.Sites;

/**
 * Who sent a request.
 *
 * @param id stable and unique; it scopes their idempotency keys
 * @param name what the log shows as {@code recordedBy}
 */
public record Caller(String id, String name, Grant grant) {
  /** The holder of the admin token. */
  public static final Caller ROOT = new Caller("admin", "admin-token", Grant.EVERYTHING);

  /** Someone whose sign-in failed before it was known who they are. */
  public static final Caller UNKNOWN =
      new Caller("", "(unknown)", new Grant(Role.VIEWER, List.of(), Sites.ALL));

  public boolean may(Permission permission) {
    return grant.allows(permission);
  }

  public void require(Permission permission) {
    if (!may(permission)) {
      throw new Refusal(
          Refusal.Kind.FORBIDDEN,
          Message.of(
              "Your role, %s, does not allow this. An administrator can change it.",
              Words.of(grant.role())));
    }
  }

  public Sites sites() {
    return grant.sites();
  }

  /**
   * Returns whether the caller may see an import. A caller limited to sites sees only their own,
   * because a file's name may reveal something about another site.
   */
  public boolean maySee(Import done) {
    return sites().areAll() || done.recordedBy().equals(name);
  }
}
