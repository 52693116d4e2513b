package org.riskset.format.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A table for a property test. The first column numbers the rows, so that none is blank.
 *
 * @param widths each string column's bytes, or 0 for a numeric one
 * @param rows the cells as they should be read. A number has at most 5 digits.
 */
public record RandomTable(List<Integer> widths, List<List<String>> rows) {
  private static final List<String> PIECES =
      List.of("a", "Z", "ção", "7", "x y", "@@@", "é", "-".repeat(300), "a" + " ".repeat(40) + "b");

  public static RandomTable of(Random random, int widest) {
    List<Integer> widths = new ArrayList<>(List.of(0));
    for (int left = random.nextInt(7); left > 0; left--) {
      widths.add(random.nextBoolean() ? 0 : 1 + random.nextInt(random.nextBoolean() ? 20 : widest));
    }
    List<List<String>> rows = new ArrayList<>();
    for (int count = 1 + random.nextInt(20); rows.size() < count; ) {
      List<String> row = new ArrayList<>(List.of(Integer.toString(rows.size() + 1)));
      widths.stream().skip(1).forEach(width -> row.add(cell(random, width)));
      rows.add(row);
    }
    return new RandomTable(widths, rows);
  }

  /** A table in which every row has several cells, so that no small damage can blank one. */
  public static RandomTable forFuzzing() {
    return new RandomTable(
        List.of(0, 12, 0, 300),
        IntStream.rangeClosed(1, 9)
            .mapToObj(
                row ->
                    List.of("" + row, "São João", row + ".25", "ab".repeat(row) + "-".repeat(280)))
            .toList());
  }

  private static String cell(Random random, int width) {
    if (random.nextInt(6) == 0) {
      return "";
    }
    if (width == 0) {
      int most = random.nextBoolean() ? 160 : 99_999;
      return BigDecimal.valueOf(random.nextInt(-most, most), random.nextInt(5))
          .stripTrailingZeros()
          .toPlainString();
    }
    StringBuilder text = new StringBuilder();
    for (int left = random.nextInt(width + 1); left > 0; left--) {
      String piece = PIECES.get(random.nextInt(PIECES.size()));
      text.append((text + piece).getBytes(UTF_8).length <= width ? piece : "");
    }
    return text.toString();
  }

  public List<String> names() {
    return IntStream.range(0, widths.size()).mapToObj(column -> "V" + column).toList();
  }
}
