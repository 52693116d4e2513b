package org.riskset.format.redcap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.format.Spelling;

/** Gives the columns of a labelled export the names that they have in a raw one. */
final class LabelledHeader {

  private final List<String> headings;
  private final List<RedcapColumn> known;

  /** For each heading, its place among the known columns, or −1. */
  private final int[] places;

  LabelledHeader(List<String> headings, List<RedcapColumn> known) {
    this.headings = headings;
    this.known = known;
    places = new int[headings.size()];
    Arrays.fill(places, -1);
    Map<String, List<Integer>> inFile = byKey(headings);
    Map<String, List<Integer>> declared =
        byKey(
            known.stream()
                .map(column -> column.label().isEmpty() ? column.name() : column.label())
                .toList());
    inFile.keySet().retainAll(declared.keySet());
    inFile.forEach(
        (key, columns) -> {
          List<Integer> candidates = requireNonNull(declared.get(key));
          if (columns.size() == 1 && candidates.size() == 1) {
            places[columns.get(0)] = candidates.get(0);
          }
        });
    int[] placed = Arrays.stream(places).filter(place -> place >= 0).toArray();
    if (IntStream.range(1, placed.length).allMatch(i -> placed[i - 1] < placed[i])) {
      inFile.forEach((key, columns) -> placeByOrder(columns, requireNonNull(declared.get(key))));
    }
  }

  private static Map<String, List<Integer>> byKey(List<String> labels) {
    return IntStream.range(0, labels.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> RedcapText.key(labels.get(i)), LinkedHashMap::new, Collectors.toList()));
  }

  /**
   * Places the columns of a label that repeats. An export keeps the dictionary's order, so between
   * two placed columns they are certain if the file has as many as the dictionary.
   */
  private void placeByOrder(List<Integer> columns, List<Integer> candidates) {
    for (int column : columns) {
      if (places[column] >= 0) {
        continue;
      }
      int left = neighbour(column, -1);
      int right = neighbour(column, 1);
      int after = left < 0 ? -1 : places[left];
      int before = right == places.length ? known.size() : places[right];
      List<Integer> own = columns.stream().filter(other -> other > left && other < right).toList();
      List<Integer> possible =
          candidates.stream().filter(place -> place > after && place < before).toList();
      for (int i = 0; i < own.size() && own.size() == possible.size(); i++) {
        places[own.get(i)] = possible.get(i);
      }
    }
  }

  private int neighbour(int column, int step) {
    int other = column + step;
    while (other >= 0 && other < places.length && places[other] < 0) {
      other += step;
    }
    return other;
  }

  /** The number of headings that are labels of known columns. */
  long matches() {
    return Arrays.stream(places).filter(place -> place >= 0).count();
  }

  /** The raw names. A column that is not known keeps its heading, with a number if that repeats. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    Set<String> taken =
        known.stream()
            .map(column -> Spelling.foldName(column.name()))
            .collect(Collectors.toCollection(HashSet::new));
    int instruments = 1;
    for (int column = 0; column < places.length; column++) {
      if (places[column] >= 0) {
        names.add(known.get(places[column]).name());
        continue;
      }
      String folded = Spelling.fold(headings.get(column));
      String stem =
          switch (folded) {
            case RedcapNames.COMPLETE_LABEL ->
                instrument(column, -1, instruments++) + RedcapNames.COMPLETE;
            case RedcapNames.TIMESTAMP_LABEL -> instrument(column, 1, instruments) + "_timestamp";
            default -> unknown(column);
          };
      String name = stem;
      for (int copy = 2; !name.isEmpty() && !taken.add(Spelling.foldName(name)); copy++) {
        name = stem + " (" + copy + ")";
      }
      names.add(name);
    }
    return names;
  }

  private String instrument(int column, int side, int number) {
    int other = neighbour(column, side);
    return other >= 0 && other < places.length
        ? known.get(places[other]).instrument()
        : "form_" + number;
  }

  private String unknown(int column) {
    String heading = headings.get(column);
    Matcher box = RedcapNames.BOX_LABEL.matcher(heading);
    if (!box.matches()) {
      return requireNonNullElse(RedcapNames.ofSystem(heading), heading);
    }
    String code = MissingDataCodes.find(box.group(2));
    int left = neighbour(column, -1);
    Matcher before = RedcapNames.BOX_LABEL.matcher(left < 0 ? "" : headings.get(left));
    if (code != null && before.matches() && before.group(1).equals(box.group(1))) {
      return RedcapNames.ofBox(RedcapNames.fieldOfBox(known.get(places[left]).name()), code);
    }
    String choice = code != null && MissingDataCodes.isUnmistakable(code) ? code : box.group(2);
    return box.group(1) + RedcapNames.BOX + Spelling.fold(choice).replaceAll("[^\\p{L}0-9]+", "_");
  }
}
