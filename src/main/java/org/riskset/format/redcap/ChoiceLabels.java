package org.riskset.format.redcap;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Turns the labels of one field's choices back into their codes. */
final class ChoiceLabels {
  private final Map<String, String> codes;
  private final Map<String, List<String>> byLabel;
  private final Map<String, List<String>> byKey;

  ChoiceLabels(Map<String, String> codes) {
    this.codes = codes;
    byLabel = codes.keySet().stream().collect(Collectors.groupingBy(codes::get));
    byKey =
        codes.keySet().stream()
            .collect(
                Collectors.groupingBy(code -> RedcapText.key(requireNonNull(codes.get(code)))));
  }

  boolean isCode(String cell) {
    return codes.containsKey(cell);
  }

  /** The codes of the choices that have this label. */
  List<String> codesOf(String cell) {
    List<String> exact = byLabel.get(cell);
    return exact != null ? exact : byKey.getOrDefault(RedcapText.key(cell), List.of());
  }
}
