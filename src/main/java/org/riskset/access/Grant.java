package org.riskset.access;

import static org.riskset.base.Message.quote;

import java.util.List;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.log.store.Sites;

/**
 * A role, and the cohorts and sites where it applies. An empty list of cohorts means all of them
 * for an admin, and none for anyone else.
 */
public record Grant(Role role, List<String> cohorts, Sites sites) {
  public static final Grant EVERYTHING = new Grant(Role.ADMIN, List.of(), Sites.ALL);
  private static final int MOST_ITEMS = 1000;

  /**
   * Refuses a grant that is too large, has a malformed cohort or site, or limits an admin to sites.
   */
  public void check() {
    if (cohorts.size() > MOST_ITEMS || sites.names().size() > MOST_ITEMS) {
      throw Refusal.tooLarge("A grant lists at most %s cohorts and as many sites.", MOST_ITEMS);
    }
    sites.names().forEach(site -> Text.checkLine("sites", site));
    for (String cohort : cohorts) {
      if (!DefinitionRules.isId(cohort)) {
        throw Refusal.invalid("cohorts: %s is not the id of a cohort.", quote(cohort));
      }
    }
    if (role == Role.ADMIN && !sites.areAll()) {
      throw Refusal.invalid("An admin cannot be limited to sites. Use a recorder or an analyst.");
    }
  }

  public Grant inForce() {
    return role == Role.ADMIN ? new Grant(role, cohorts, Sites.ALL) : this;
  }

  /**
   * Returns whether the grant gives a permission. An admin of only some cohorts cannot manage the
   * server, because they could then grant themselves the rest.
   */
  public boolean allows(Permission permission) {
    return role.may(permission) && (permission != Permission.MANAGE_SERVER || cohorts.isEmpty());
  }

  public boolean covers(String cohort) {
    return cohorts.contains(cohort) || (role == Role.ADMIN && cohorts.isEmpty());
  }

  @Override
  public String toString() {
    return Words.of(role) + ", cohorts " + cohorts + ", sites " + sites.names();
  }
}
