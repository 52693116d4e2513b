package org.riskset.intake;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.text.NumberFormat;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.riskset.base.Numbers;

/** A random cohort, saved in a random combination of the forms that people and spreadsheets use. */
final class SavedCohort {
  static final String MAPPING =
      """
      {'layout': 'patients', 'patient': 'nº doente', 'born': 'nascimento', 'entry': 'entrada', 'end': 'saída', 'site': 'local',
       'status': {'column': 'estado', 'outcomes': {'Óbito': 'death'}, 'censored': ['Vivo']}, 'covariates': {'cost': 'custo'}}
      """;
  private static final List<String> HEADER =
      List.of("nº doente", "nascimento", "entrada", "saída", "estado", "custo", "local");
  private static final List<String> DATES =
      List.of(
          "yyyy-MM-dd",
          "dd/MM/yyyy",
          "M/d/yyyy",
          "dd.MM.yy",
          "dd-MMM-yy",
          "d 'de' MMMM 'de' yyyy",
          "MMMM d, yyyy",
          "dd/MM/yyyy '14:30'",
          "yyyy-MM-dd'T23:10:00-03:00'",
          "yyyyMMdd",
          "serial");

  final List<String> expected = new ArrayList<>();
  final StringJoiner form = new StringJoiner(", ");
  private final Random random;
  private final List<List<Object>> rows = new ArrayList<>();

  SavedCohort(Random random) {
    this.random = random;
    for (int i = 0; i < 12; i++) {
      LocalDate entry = LocalDate.of(2019, 1, 25).plusDays(i == 0 ? 0 : random.nextInt(700));
      LocalDate born = entry.minusDays(2000 + random.nextInt(30_000));
      int days = 1 + random.nextInt(400);
      boolean dead = random.nextBoolean();
      double cost = i == 0 ? 12.5 : random.nextInt(3_000_000) / 100.0;
      String id = "0".repeat(i % 3) + (40 + i / 3);
      rows.add(
          List.of(
              id,
              born,
              entry,
              entry.plusDays(days),
              dead ? "Óbito" : "Vivo",
              cost,
              "São João; piso \"2\""));
      long age = ChronoUnit.DAYS.between(born, entry);
      expected.add(
          "%s %s-%s %s %s".formatted(id, age, age + days, dead ? 1 : 0, Numbers.text(cost)));
    }
  }

  private <T> T pick(List<T> choices) {
    T choice = choices.get(random.nextInt(choices.size()));
    form.add("" + choice);
    return choice;
  }

  byte[] save() throws IOException {
    String pattern = pick(DATES);
    Locale months = Locale.forLanguageTag(pick(List.of("en", "pt-BR", "pt-PT")));
    NumberFormat numbers =
        NumberFormat.getInstance(Locale.forLanguageTag(pick(List.of("en", "pt-BR", "pt-PT"))));
    numbers.setGroupingUsed(pick(List.of(true, false)));
    UnaryOperator<String> spelling =
        Map.<String, UnaryOperator<String>>of(
                "plain",
                s -> s,
                "capitals",
                s -> s.toUpperCase(Locale.ROOT),
                "padded",
                s -> " " + s + " ")
            .get(pick(List.of("plain", "capitals", "padded")));
    Function<Object, String> text =
        cell -> {
          if (cell instanceof LocalDate date) {
            return pattern.equals("serial")
                ? "" + ChronoUnit.DAYS.between(LocalDate.of(1899, 12, 30), date)
                : spelling.apply(DateTimeFormatter.ofPattern(pattern, months).format(date));
          }
          return cell instanceof Double
              ? numbers.format(cell)
              : cell.toString().startsWith("São")
                  ? cell.toString()
                  : spelling.apply(cell.toString());
        };
    List<List<Object>> all = new ArrayList<>();
    if (pick(List.of(true, false))) {
      all.addAll(List.of(List.of("Coorte de 2019"), List.of()));
    }
    all.add(List.copyOf(HEADER));
    all.addAll(rows);
    all.add(all.size() - 3, List.of());
    String separator = pick(List.of(",", ";", "\t", "|", " ", "xlsx"));
    return separator.equals("xlsx") ? workbook(all, text) : text(all, text, separator);
  }

  private byte[] text(List<List<Object>> all, Function<Object, String> text, String separator) {
    String encoding = pick(List.of("UTF-8", "marked", "UTF-16", "UTF-16LE", "windows-1252"));
    String ending = pick(List.of("\n", "\r\n", "\r"));
    boolean rowNames = pick(List.of(true, false));
    StringBuilder file = new StringBuilder(encoding.equals("marked") ? "\uFEFF" : "");
    file.append(pick(List.of(true, false)) ? "sep=" + separator + ending : "");
    for (List<Object> row : all) {
      Stream<String> cells =
          row.stream()
              .map(text)
              .map(
                  cell ->
                      cell.contains(separator) || cell.contains("\"")
                          ? '"' + cell.replace("\"", "\"\"") + '"'
                          : cell);
      file.append(rowNames && rows.contains(row) ? rows.indexOf(row) + separator : "");
      file.append(cells.collect(Collectors.joining(separator.equals(" ") ? "   " : separator)))
          .append(ending);
    }
    // Windows-1252 has no narrow space, and Excel writes the ordinary non-breaking one.
    return file.toString()
        .replace('\u202F', '\u00A0')
        .getBytes(Charset.forName(encoding.equals("marked") ? "UTF-8" : encoding));
  }

  /** Each date and number is either typed or text. */
  private byte[] workbook(List<List<Object>> all, Function<Object, String> text)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", null)) {
      book.newWorksheet("Leia-me").value(0, 0, "Extracto semanal");
      Worksheet sheet = book.newWorksheet("Doentes");
      for (int r = 0; r < all.size(); r++) {
        for (int c = 0; c < all.get(r).size(); c++) {
          Object cell = all.get(r).get(c);
          boolean typed = rows.indexOf(all.get(r)) > 0 && random.nextBoolean();
          if (typed && cell instanceof LocalDate date) {
            sheet.value(r, c, date);
            sheet.style(r, c).format("dd/mm/yyyy").set();
          } else if (typed && cell instanceof Double number) {
            sheet.value(r, c, number);
          } else {
            sheet.value(r, c, text.apply(cell));
          }
        }
      }
    }
    return out.toByteArray();
  }
}
