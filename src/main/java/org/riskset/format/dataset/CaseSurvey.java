package org.riskset.format.dataset;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.format.Unreadable;
import org.riskset.format.dataset.display.Display;

/** The first pass over a data set, which finds damage and what its dictionary does not say. */
final class CaseSurvey {
  private static final int LONGEST_ROW = 1 << 20;
  private static final int MOST_NAMED = 20;

  private final List<Variable> variables;
  private final TextEncoding encoding;
  private final Display[] displays;
  private final int[] declaredMissing;
  private final BitSet rounded = new BitSet();
  private long textBytes;
  private int deleted;

  CaseSurvey(List<Variable> variables, TextEncoding encoding) {
    this.variables = variables;
    this.encoding = encoding;
    displays = variables.stream().map(Variable::display).toArray(Display[]::new);
    declaredMissing = new int[variables.size()];
  }

  void see(CaseReader cases, int row) throws IOException {
    if (cases.isDeleted()) {
      deleted++;
      return;
    }
    long before = textBytes;
    for (int column = 0; column < displays.length; column++) {
      if (variables.get(column).isText()) {
        seeText(cases.text(column), column, row);
      } else {
        seeNumber(cases, column);
      }
      if (textBytes - before > LONGEST_ROW) {
        throw rowTooLong(row);
      }
    }
  }

  private static Unreadable rowTooLong(int row) {
    return new Unreadable(
        row,
        Message.of(
            "This row has more than 1 MB of text. Remove the variables that are not mapped."));
  }

  private void seeText(RawText text, int column, int row) {
    textBytes += text.bytes().length();
    if (!variables.get(column).missing().contains(text)) {
      encoding.see(text, row);
    } else if (!text.equals(RawText.EMPTY)) {
      declaredMissing[column]++;
    }
  }

  private void seeNumber(CaseReader cases, int column) throws IOException {
    Variable variable = variables.get(column);
    double value = cases.number(column);
    if (Double.isNaN(value)) {
      declaredMissing[column] += cases.isSpecialMissing(column) ? 1 : 0;
    } else if (variable.missing().contains(value)) {
      declaredMissing[column]++;
    } else {
      displays[column] = displays[column].widenedFor(value);
      if (Math.getExponent(value) >= variable.precision()) {
        rounded.set(column);
      }
    }
  }

  long textBytes() {
    return textBytes;
  }

  Display display(int column) {
    return displays[column];
  }

  List<Message> notes(List<String> names) {
    List<Message> notes = new ArrayList<>();
    List<Message> counts =
        IntStream.range(0, names.size())
            .filter(column -> declaredMissing[column] > 0)
            .mapToObj(
                column -> Message.of("%s (%s)", quote(names.get(column)), declaredMissing[column]))
            .toList();
    if (!counts.isEmpty()) {
      notes.add(
          Message.of(
              "Values that the file declares missing were read as blanks: %s.", some(counts)));
    }
    if (deleted > 0) {
      notes.add(
          Message.of("Records that are marked as deleted, and were passed over: %s.", deleted));
    }
    if (!rounded.isEmpty()) {
      notes.add(
          Message.of(
              "Columns with numbers too long for their storage type, whose last digits may have been rounded: %s. Keep an id in a string variable.",
              some(
                  rounded.stream()
                      .mapToObj(column -> Message.of("%s", quote(names.get(column))))
                      .toList())));
    }
    return notes;
  }

  private static Message some(List<Message> items) {
    return Message.list(items.stream().limit(MOST_NAMED).toList(), items.size());
  }
}
