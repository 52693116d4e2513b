package org.riskset.format.dataset;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.CellType;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Line;
import org.riskset.format.RowSource;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.dataset.display.Display;
import org.riskset.format.file.UnpackedSize;

/** A statistical program's data set. A row's number is its case number, counted from 1. */
public final class Dataset implements RowSource {
  private static final Display.Cell BLANK = new Display.Cell("", CellType.TEXT);
  private static final BitSet NOT_MERGED = new BitSet();

  /** The variable that SPSS's Select Cases dialog makes. */
  private static final String FILTER = "filter_$";

  /** Reads the dictionary of each data set in a file. */
  @FunctionalInterface
  public interface Parser {
    List<Contents> parse(Path file) throws IOException;
  }

  @FunctionalInterface
  private interface CaseAction {
    boolean test(CaseReader cases, int row) throws IOException;
  }

  /** What decides how a variable's value labels are spelled. */
  private record Labelling(
      List<ValueLabels> sets, boolean text, Display display, MissingCodes missing) {}

  private final Path file;
  private final String program;
  private final Contents contents;
  private final CaseSurvey survey;
  private final Charset charset;
  private final List<DeclaredColumn> columns;

  private Dataset(Path file, String program, Contents contents, ReadOptions options)
      throws IOException {
    this.file = file;
    this.program = program;
    this.contents = contents;
    BinaryInput.require(!contents.variables().isEmpty(), "There are no variables");
    TextEncoding encoding = new TextEncoding(options.encoding(), contents.charset());
    seeDictionary(contents, encoding);
    CaseSurvey found = new CaseSurvey(contents.variables(), encoding);
    long limit = UnpackedSize.limitFor(file);
    forEachCase(
        (cases, row) -> {
          found.see(cases, row);
          if (found.textBytes() > limit) {
            throw UnpackedSize.exceeded();
          }
          return true;
        });
    survey = found;
    charset = encoding.settle();
    columns = declare();
  }

  /** Opens a file's data sets, and reads each once to check it. */
  public static List<RowSource> open(
      Path file, String program, ReadOptions options, Parser parser) {
    try {
      List<RowSource> datasets = new ArrayList<>();
      for (Contents contents : parser.parse(file)) {
        datasets.add(new Dataset(file, program, contents, options));
      }
      return datasets;
    } catch (IOException failure) {
      throw damaged(program, 0);
    }
  }

  private static Unreadable damaged(String program, int row) {
    return new Unreadable(
        row,
        Message.of(
            "This %s file is damaged or incomplete. Copy it again from its source, or save it again.",
            program));
  }

  private static void seeDictionary(Contents contents, TextEncoding encoding) {
    encoding.see(contents.name(), 0);
    for (Variable variable : contents.variables()) {
      encoding.see(variable.name(), 0);
      encoding.see(variable.label(), 0);
    }
    contents.variables().stream()
        .flatMap(variable -> variable.valueLabels().stream())
        .distinct()
        .flatMap(set -> set.entries().stream())
        .forEach(entry -> encoding.see(entry.label(), 0));
  }

  private void forEachCase(CaseAction action) {
    int row = 0;
    try (BinaryInput in = new BinaryInput(file, contents.order());
        CaseReader cases = contents.cases().open(in)) {
      row = 1;
      while (cases.next() && action.test(cases, row)) {
        Line.checkRow(row++);
      }
    } catch (IOException failure) {
      throw damaged(program, row);
    }
  }

  private List<DeclaredColumn> declare() {
    Map<Labelling, Map<String, String>> spelled = new HashMap<>();
    DictionarySize size = new DictionarySize();
    List<DeclaredColumn> declared = new ArrayList<>();
    for (Variable variable : contents.variables()) {
      int column = declared.size();
      Labelling labelling =
          new Labelling(
              variable.valueLabels(),
              variable.isText(),
              survey.display(column),
              variable.missing());
      Map<String, String> labels =
          spelled.computeIfAbsent(labelling, key -> valueLabels(column, size));
      declared.add(new DeclaredColumn(decode(variable.name()), decode(variable.label()), labels));
    }
    return List.copyOf(declared);
  }

  private Map<String, String> valueLabels(int column, DictionarySize size) {
    Variable variable = contents.variables().get(column);
    Map<String, String> labels = new LinkedHashMap<>();
    for (ValueLabels set : variable.valueLabels()) {
      for (ValueLabels.Entry entry : set.entries()) {
        String code =
            (variable.isText() ? cell(column, entry.text()) : cell(column, entry.number())).text();
        String label = decode(size.counted(entry.label()));
        if (!code.isEmpty() && !label.isEmpty()) {
          labels.put(code, label);
        }
      }
    }
    return Collections.unmodifiableMap(labels);
  }

  private String decode(RawText text) {
    return TextEncoding.decode(text, charset);
  }

  private Display.Cell cell(int column, RawText text) {
    return contents.variables().get(column).missing().contains(text)
        ? BLANK
        : new Display.Cell(decode(text), CellType.TEXT);
  }

  private Display.Cell cell(int column, double value) {
    return Double.isNaN(value) || contents.variables().get(column).missing().contains(value)
        ? BLANK
        : survey.display(column).show(value);
  }

  @Override
  public void read(Predicate<Line> action) {
    forEachCase(
        (cases, row) -> {
          if (cases.isDeleted()) {
            return true;
          }
          Line line = line(cases, row);
          return line.filled() == 0 || action.test(line);
        });
  }

  private Line line(CaseReader cases, int row) throws IOException {
    List<String> cells = new ArrayList<>(columns.size());
    List<CellType> types = new ArrayList<>(columns.size());
    for (int column = 0; column < columns.size(); column++) {
      Display.Cell cell =
          contents.variables().get(column).isText()
              ? cell(column, cases.text(column))
              : cell(column, cases.number(column));
      cells.add(cell.text());
      types.add(cell.type());
    }
    return new Line(row, cells, types, NOT_MERGED, false, null);
  }

  @Override
  public String name() {
    return decode(contents.name());
  }

  @Override
  public boolean isRectangular() {
    return true;
  }

  /** A string variable may hold numbers, written with either mark. */
  @Override
  public @Nullable Character impliedDecimal() {
    return null;
  }

  @Override
  public boolean declaresHeader() {
    return true;
  }

  @Override
  public List<DeclaredColumn> declaredColumns() {
    return columns;
  }

  @Override
  public Message description() {
    return name().isEmpty()
        ? Message.of(
            "Read as a data set from %s, with %s text. Row 1 is its first case.",
            program, charset.name())
        : Message.of(
            "Read as the data set %s from %s, with %s text. Row 1 is its first case.",
            quote(name()), program, charset.name());
  }

  @Override
  public List<Message> notes() {
    List<String> names = columns.stream().map(DeclaredColumn::name).toList();
    List<Message> notes = new ArrayList<>(survey.notes(names));
    if (contents.weight() >= 0) {
      notes.add(
          Message.of(
              "SPSS weights this file's cases by %s. The weights were not applied: each row counts once.",
              quote(names.get(contents.weight()))));
    }
    if (names.contains(FILTER)) {
      notes.add(
          Message.of(
              "The file has SPSS's filter variable %s. The filter was not applied. To apply it, name the variable in the mapping's only.",
              quote(FILTER)));
    }
    return notes;
  }
}
