package org.riskset.format.redcap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the checkboxes that REDCap exports as unticked although nobody answered them. */
final class UnaskedBoxes {
  /**
   * The columns of one instrument.
   *
   * @param evidence those in which a value shows that somebody filled it in
   */
  private record Instrument(List<Integer> boxes, List<Integer> evidence) {}

  private final RedcapHeader header;
  private final List<Instrument> instruments = new ArrayList<>();

  /** The boxes of each field, by the column of one of its missing data codes. */
  private final Map<Integer, List<Integer>> byMissingBox = new HashMap<>();

  UnaskedBoxes(RedcapHeader header) {
    this.header = header;
    List<Integer> all = IntStream.range(0, header.names().size()).boxed().toList();
    all.stream()
        .filter(column -> !header.instrument(column).isEmpty())
        .collect(Collectors.groupingBy(header::instrument))
        .values()
        .forEach(
            columns ->
                instruments.add(
                    new Instrument(
                        columns.stream().filter(header::isBox).toList(),
                        columns.stream().filter(this::isEvidence).toList())));
    instruments.removeIf(instrument -> instrument.boxes().isEmpty());
    Map<String, List<Integer>> fields =
        all.stream().filter(header::isBox).collect(Collectors.groupingBy(this::field));
    all.stream()
        .filter(header::isMissingBox)
        .forEach(box -> byMissingBox.put(box, fields.getOrDefault(field(box), List.of())));
  }

  private String field(int box) {
    return RedcapNames.fieldOfBox(header.names().get(box));
  }

  /** Every row has the record's id. */
  private boolean isEvidence(int column) {
    RedcapColumn field = header.declared(column);
    return column != header.idColumn()
        && (field == null || field.type() != RedcapColumn.Type.CALCULATED);
  }

  private boolean isFilled(List<String> cells, int column) {
    String cell = cells.get(column);
    return !cell.isEmpty()
        && !cell.equals("NA")
        && !(cell.equals("0") && (header.isBox(column) || header.isFormStatus(column)));
  }

  /** Blanks them in a row of raw cells. Returns whether it had any. */
  boolean blank(List<String> cells) {
    List<Integer> unasked = new ArrayList<>();
    for (Instrument instrument : instruments) {
      if (instrument.evidence().stream().noneMatch(column -> isFilled(cells, column))) {
        unasked.addAll(instrument.boxes());
      }
    }
    byMissingBox.forEach(
        (box, ofField) -> unasked.addAll(cells.get(box).equals("1") ? ofField : List.of()));
    unasked.removeIf(box -> !cells.get(box).equals("0"));
    unasked.forEach(box -> cells.set(box, ""));
    return !unasked.isEmpty();
  }
}
