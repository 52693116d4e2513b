package org.riskset.method.contrast;

import java.util.ArrayList;
import java.util.List;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.result.Table;

/**
 * Prints comparisons as a journal would: each estimate and its limits in one cell. It has only the
 * difference's p, since two tests of one question invite a choice of the smaller.
 */
public final class ComparisonTable {
  private final Presentation in;
  private final List<Comparison> comparisons;
  private final boolean several;
  private final boolean oneName;
  private final boolean atRisk;

  private ComparisonTable(List<Comparison> comparisons) {
    this.comparisons = comparisons;
    in = comparisons.get(0).in();
    several = comparisons.size() > 1;
    oneName = comparisons.stream().map(Comparison::name).distinct().count() == 1;
    atRisk = Double.isFinite(comparisons.get(0).figures().get(0).atRisk());
  }

  /** The comparisons, all of one kind, in place of a table. Without any, it stays as it is. */
  public static Table inPlaceOf(Table table, List<Comparison> comparisons) {
    if (comparisons.isEmpty() || !comparisons.get(0).first().shown()) {
      return table;
    }
    ComparisonTable printer = new ComparisonTable(comparisons);
    return Table.written(
        table.name(),
        printer.title(),
        printer.headings(),
        printer.oneName ? 1 : 2,
        comparisons.stream()
            .flatMap(one -> one.figures().stream().map(figure -> printer.row(one, figure)))
            .toList());
  }

  private Message title() {
    Comparison first = comparisons.get(0);
    if (!several) {
      return first.what();
    }
    return oneName
        ? Message.of("%s", first.name())
        : Message.of("Comparisons with the first group");
  }

  private List<String> headings() {
    Message difference =
        switch (comparisons.get(0).kind()) {
          case SHARE -> Message.of("Difference, in percentage points");
          case TIME -> Message.of("Difference, in %s", in.unit());
          case NUMBER -> Message.of("Difference");
        };
    List<String> headings = new ArrayList<>();
    if (!oneName) {
      headings.add(in.language().say(Message.of("Figure compared")));
    }
    headings.add(in.labels().variables(comparisons.get(0).first().levels().keySet()));
    if (oneName && several) {
      headings.add(in.language().word("time") + " (" + in.unit() + ")");
    }
    if (oneName) {
      headings.add(in.language().word(atRisk ? "atRisk" : "patients"));
    }
    headings.add(withLimits(in.language().word("estimate")));
    headings.addAll(List.of(withLimits(difference), "p", withLimits(in.language().word("ratio"))));
    return headings;
  }

  private String withLimits(Object heading) {
    return in.language().say(Message.of("%s (%s)", heading, in.limitsHeading()));
  }

  private List<String> row(Comparison one, Comparison.Figure figure) {
    List<String> cells = new ArrayList<>();
    if (!oneName) {
      cells.add(in.language().say(one.what()));
    }
    cells.add(in.labels().levels(figure.group().levels()));
    if (oneName && several) {
      cells.add(in.number(one.time()));
    }
    if (oneName) {
      cells.add(in.number(atRisk ? figure.atRisk() : figure.group().patients().value()));
    }
    cells.add(cell(one.value(figure.value())));
    Contrast contrast = figure.contrast();
    String reference = in.language().say(Message.of("Reference"));
    cells.addAll(
        contrast == null
            ? List.of(reference, "", reference)
            : List.of(
                cell(one.difference(contrast)),
                in.language().p(contrast.difference().p()),
                cell(one.ratio(contrast))));
    return cells;
  }

  private String cell(Rounded value) {
    return value.lower().equals(in.number(Double.NaN))
        ? value.estimate()
        : value.estimate() + " (" + in.span(value) + ")";
  }
}
