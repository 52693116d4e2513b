package org.riskset.intake.fhir.propose;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.riskset.intake.fhir.mapping.ResourceValue;
import org.riskset.intake.fhir.resource.Coding;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.result.Problem;

/** How often a code, or a Patient's field, occurs in a file, and the values that come with it. */
public final class CodeCount {
  private static final int MOST_VALUES = 50;

  private final Coding coding;
  private final Map<String, Integer> units = new HashMap<>();

  /** The text of each value that is not a number, by its most exact spelling. */
  private final Map<String, String> words = new TreeMap<>();

  private final Map<String, Integer> wordCounts = new HashMap<>();
  private int count;
  private int numbers;
  private boolean manyWords;

  CodeCount(Coding coding) {
    this.coding =
        new Coding(
            coding.system(),
            coding.code(),
            Problem.shortened(coding.display()).replaceAll("\\p{Cc}", " ").strip());
  }

  void add(int resources) {
    count += resources;
  }

  void add(ResourceValue value) {
    count++;
    if (value.kind() == ResourceValue.Kind.NUMBER) {
      numbers++;
      if (units.size() < MOST_VALUES || units.containsKey(value.unit())) {
        units.merge(Problem.shortened(value.unit()), 1, Integer::sum);
      }
    } else if (value.kind() == ResourceValue.Kind.WORD && !manyWords) {
      String spelling = value.spellings().get(0);
      words.putIfAbsent(spelling, value.text());
      wordCounts.merge(spelling, 1, Integer::sum);
      manyWords =
          words.size() > MOST_VALUES
              || !CohortPlan.isLine(spelling)
              || !CohortPlan.isLine(value.text());
      if (manyWords) {
        words.clear();
        wordCounts.clear();
      }
    }
  }

  /** The characters that it holds, with an allowance for each object. */
  int size() {
    return 400
        + coding.system().length()
        + coding.code().length()
        + coding.display().length()
        + 500 * (units.size() + words.size());
  }

  public Coding coding() {
    return coding;
  }

  public int count() {
    return count;
  }

  /** Its display, or else its code. */
  public String title() {
    return coding.display().isEmpty() ? coding.code() : coding.display();
  }

  /** Whether most of its values are numbers. */
  boolean isNumber() {
    return numbers > wordCounts.values().stream().mapToInt(Integer::intValue).sum();
  }

  /** The commonest unit of its numbers, or a blank. */
  public String unit() {
    return units.entrySet().stream()
        .max(
            Map.Entry.<String, Integer>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse("");
  }

  /** The text of each value by its spelling, the commonest first; none if there are too many. */
  Map<String, String> words() {
    Map<String, String> sorted = new LinkedHashMap<>();
    words.entrySet().stream()
        .sorted(Comparator.comparing(word -> -wordCounts.getOrDefault(word.getKey(), 0)))
        .forEach(word -> sorted.put(word.getKey(), word.getValue()));
    return sorted;
  }
}
