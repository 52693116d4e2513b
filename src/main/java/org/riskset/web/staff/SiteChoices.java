package org.riskset.web.staff;

import jakarta.inject.Singleton;
import java.util.List;
import org.riskset.access.Caller;
import org.riskset.live.LiveCohorts;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Field;

/** Lists sites for a page's drop-down lists. */
@Singleton
public final class SiteChoices {
  private final LiveCohorts live;

  SiteChoices(LiveCohorts live) {
    this.live = live;
  }

  /** The sites that have had a patient. */
  public List<Field.Choice> all(Head head) {
    return live.current(head).sites().names().stream().map(Field.Choice::of).toList();
  }

  /** The sites whose patients the caller may see. */
  public List<Field.Choice> openTo(Caller caller, Head head) {
    return caller.sites().areAll() ? all(head) : grantedTo(caller);
  }

  /** The sites to which the caller is limited, if they are. */
  public static List<Field.Choice> grantedTo(Caller caller) {
    return caller.sites().names().stream().map(Field.Choice::of).toList();
  }
}
