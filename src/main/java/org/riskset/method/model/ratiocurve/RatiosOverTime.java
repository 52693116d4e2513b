package org.riskset.method.model.ratiocurve;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.result.Headline;
import org.riskset.result.TermRow;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;

/** The ratio of one column of a model, at some times or in each period. */
public record RatiosOverTime(
    @KeptWhenWithheld @Shown(as = Shown.Style.TERM, repeated = true) String term, List<Row> table)
    implements TermRow {
  public static final Parameter<List<Double>> BREAKS =
      Parameter.numbers(
              "breaks",
              Parameter.Range.ANY,
              Message.of(
                  "The times that divide the periods of a changing effect, such as 90,365. Without them, it follows the logarithm of time."))
          .seldomUsed()
          .listedIfGiven();

  /** The ratio at a time, or in the period from {@code start} to that time. */
  public record Row(
      @JsonInclude(JsonInclude.Include.NON_NULL) @Shown(as = Shown.Style.TIME)
          @Nullable Double start,
      @Shown(as = Shown.Style.TIME) double time,
      @JsonUnwrapped Ratio value) {}

  /** Names a period by its number, from 1. */
  public static Message period(Presentation in, int number) {
    List<Double> breaks = in.get(BREAKS);
    if (number == 1) {
      return Message.of("up to %s", in.duration(breaks.get(0)));
    }
    String start = in.duration(breaks.get(number - 2));
    return number > breaks.size()
        ? Message.of("after %s", start)
        : Message.of("after %s and up to %s", start, in.duration(breaks.get(number - 1)));
  }

  private List<Row> estimated() {
    return table.stream().filter(row -> row.value().exists()).toList();
  }

  public boolean hasRatios() {
    return !estimated().isEmpty();
  }

  /** Whether it follows log t, and so has no coefficient that is a ratio to quote. */
  public boolean followsLogarithm() {
    return hasRatios() && table.get(0).start() == null;
  }

  /** The rows at about a tenth, a half and the whole of the last time. */
  private List<Row> quoted() {
    double last = table.get(table.size() - 1).time();
    return DoubleStream.of(last / 10, last / 2, last)
        .mapToObj(
            time ->
                Collections.min(
                    table, Comparator.comparingDouble(row -> Math.abs(row.time() - time))))
        .distinct()
        .toList();
  }

  /** Quotes a smooth curve, for a difference to whose size the ratios are raised. */
  public Message sentence(Presentation in, String comparison, double power) {
    List<Message> ratios =
        quoted().stream()
            .map(row -> row.value().raised(power).at(in, in.duration(row.time())))
            .toList();
    return Message.of(
        "%s: %s %s.",
        comparison,
        in.language().word(in.ratioWord()).toLowerCase(Locale.ROOT),
        Message.list(ratios, ratios.size()));
  }

  /** Adds a smooth curve's quoted ratios, which are for a difference of 1. */
  public void headlines(Headlines out, String label) {
    Presentation in = out.presentation();
    for (Row row : quoted()) {
      out.add(
          term + " at " + row.time(),
          Message.of(
              "%s: %s",
              out.word(in.ratioWord()), Message.of("%s, at %s", label, in.duration(row.time()))),
          Headline.Kind.NUMBER,
          row.value(),
          Ratio::ratio);
    }
  }

  /** Its rows as they are printed: the label, the time, the ratio and its limits. */
  public Stream<List<String>> printed(Presentation in, String label, double power) {
    return estimated().stream()
        .map(
            row -> {
              Rounded ratio = row.value().raised(power).rounded(in);
              Double start = row.start();
              String time =
                  start == null
                      ? in.number(row.time())
                      : in.language()
                          .say(Message.of("%s to %s", in.number(start), in.number(row.time())));
              return List.of(label, time, ratio.estimate(), in.span(ratio));
            });
  }

  public Chart.Bands.Band panel(Presentation in, String comparison, double power) {
    return new Chart.Bands.Band(
        "",
        in.language().say(Message.of("%s: %s", in.language().word(in.ratioWord()), comparison)),
        "",
        table.stream()
            .map(
                row ->
                    new Curve.Point(
                        requireNonNullElse(row.start(), Double.NaN),
                        row.time(),
                        row.value().raised(power).estimate(),
                        0))
            .toList(),
        Double.NaN,
        List.of());
  }
}
