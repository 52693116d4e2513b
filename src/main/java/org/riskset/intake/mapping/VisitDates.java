package org.riskset.intake.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.riskset.format.Line;
import org.riskset.format.redcap.RedcapNames;

/** Which column dates each covariate in a table of visits, and which kinds of row have dates. */
public final class VisitDates {
  /** The covariates that take the time of their row. */
  public final List<Binding.Fed> ofRow;

  /** The covariates that are values at entry, whatever the time of their row. */
  public final List<Binding.Fed> atEntry;

  /** The columns that date some covariates of their own. */
  public final List<Binding.Repeat> instruments = new ArrayList<>();

  private final Cells cells;
  private final List<Integer> ats;
  private final int eventColumn;
  private final int instanceColumn;
  private final Set<String> datedEvents = new HashSet<>();
  private final Set<String> measured = new HashSet<>();

  VisitDates(Mapping.Dating dating, List<Binding.Fed> covariates, Cells cells) {
    this.cells = cells;
    ats = dating.at().stream().map(cells::index).toList();
    atEntry = named(covariates, dating.atEntry());
    dating
        .datedBy()
        .forEach(
            (column, names) ->
                instruments.add(new Binding.Repeat(cells.index(column), named(covariates, names))));
    ofRow = new ArrayList<>(covariates);
    ofRow.removeAll(atEntry);
    instruments.forEach(instrument -> ofRow.removeAll(instrument.covariates()));
    eventColumn = find(cells, RedcapNames.EVENT, "Event Name");
    instanceColumn = find(cells, RedcapNames.REPEAT_INSTANCE, "Repeat Instance");
  }

  private static List<Binding.Fed> named(List<Binding.Fed> covariates, List<String> names) {
    return covariates.stream().filter(fed -> names.contains(fed.covariate().name())).toList();
  }

  private static int find(Cells cells, String name, String label) {
    return Stream.of(name, label)
        .flatMapToInt(text -> Arrays.stream(cells.sheet.find(text)))
        .findFirst()
        .orElse(-1);
  }

  /** Returns the first of a row's time columns that is filled, or −1. */
  public int column(Line line) {
    for (int column : ats) {
      if (!cells.isMissing(line, column)) {
        return column;
      }
    }
    return -1;
  }

  void survey(Line line) {
    if (column(line) < 0) {
      return;
    }
    if (eventColumn >= 0 && !isRepeat(line)) {
      datedEvents.add(event(line));
    }
    for (int i = 0; i < ofRow.size() && measured.size() < ofRow.size(); i++) {
      if (!cells.isMissing(line, ofRow.get(i).column())) {
        measured.add(ofRow.get(i).covariate().name());
      }
    }
  }

  /** Returns the REDCap event of a row, or a blank. */
  public String event(Line line) {
    return eventColumn < 0 ? "" : line.cell(eventColumn);
  }

  /** Whether a row is an instance of a repeating REDCap instrument or event. */
  public boolean isRepeat(Line line) {
    return instanceColumn >= 0 && !cells.isMissing(line, instanceColumn);
  }

  /** Whether other rows of this row's REDCap event have dates. */
  public boolean isOfDatedEvent(Line line) {
    return datedEvents.contains(event(line));
  }

  /** Whether the file has values of a covariate on dated rows. */
  public boolean isMeasuredAtVisits(String covariate) {
    return measured.contains(covariate);
  }
}
