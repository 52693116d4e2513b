package org.riskset.intake.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Fact;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping.Role;

/** Reads a patient's site. Where it changes between dated rows, the patient was transferred. */
final class SiteReader {
  private record Stay(String site, long from, Line line) {}

  private final PatientCells cells;
  private final int column;
  private final IdentityHashMap<Line, Long> times = new IdentityHashMap<>();

  SiteReader(Binding binding, PatientCells cells) {
    this.cells = cells;
    column = binding.column(Role.SITE);
  }

  /** Notes the time of a visit's row, or the start of an interval's. */
  void date(Line line, long at) {
    if (column >= 0) {
      times.put(line, at);
    }
  }

  /** Returns the site at entry, and states a transfer at the first row of each later site. */
  @Nullable String read(long entry) {
    List<Stay> dated = new ArrayList<>();
    List<Stay> undated = new ArrayList<>();
    for (Line line : column < 0 ? List.<Line>of() : cells.lines) {
      String site = cells.site(line);
      if (site != null) {
        (times.containsKey(line) ? dated : undated)
            .add(new Stay(site, times.getOrDefault(line, entry), line));
      }
    }
    dated.sort(Comparator.comparingLong(Stay::from));
    if (dated.isEmpty() && undated.isEmpty()) {
      return null;
    }
    Stay first = (dated.isEmpty() ? undated : dated).get(0);
    for (int index = 1; index < dated.size(); index++) {
      follow(dated.get(index - 1), dated.get(index), entry);
    }
    for (Stay stay : undated) {
      if (!stay.site().equals(first.site())
          && dated.stream().noneMatch(other -> other.site().equals(stay.site()))) {
        cells.disagree(stay.line(), column, first.line());
      }
    }
    cells.facts.firstAtSite = dated.isEmpty() ? null : transfer(first);
    return first.site();
  }

  private void follow(Stay before, Stay next, long entry) {
    if (next.site().equals(before.site())) {
      return;
    }
    if (next.from() == before.from()
        || next.from() <= entry
        || FileFacts.isSameSite(before.site(), next.site())) {
      cells.disagree(next.line(), column, before.line());
    } else {
      cells.facts.facts.add(transfer(next));
    }
  }

  private FileFacts.Stated transfer(Stay stay) {
    return new FileFacts.Stated(
        new Fact.Change(stay.from(), Map.of(), stay.site()), stay.line(), column);
  }
}
