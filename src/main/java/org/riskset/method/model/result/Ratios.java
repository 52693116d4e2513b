package org.riskset.method.model.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.TermPart;
import org.riskset.analysis.label.TimedColumn;
import org.riskset.base.Message;
import org.riskset.method.curve.Comparisons;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.result.Headline;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.chart.Chart;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Estimate;

/** A result whose coefficients are read out, charted and quoted as ratios. */
public interface Ratios extends AnalysisResult {
  TableSource TABLE = TableSource.of(Message.of("Coefficients"), Ratios::coefficients);

  /** The most coefficients that a reading has a sentence for. */
  int MOST_READ = 8;

  /** A row that holds a coefficient. */
  interface Row {
    CoefficientRow coefficient();

    /** The word for the part of the model that it is in, if the model has several. */
    default String part() {
      return "";
    }

    /** The word for its kind of ratio. */
    default String measure(Presentation in) {
      return in.ratioWord();
    }

    /** The same coefficient in a model of its term alone, if that was fitted. */
    default @Nullable CoefficientRow alone() {
      return null;
    }
  }

  List<? extends Row> coefficients();

  List<Coding> coding();

  default RatioCurves curves() {
    return RatioCurves.NONE;
  }

  /** What is said of the model as a whole, after its terms. */
  default Stream<Message> overall(Presentation in) {
    return Stream.empty();
  }

  /** Reads out a test of all the terms together. */
  static Stream<Message> testOfAll(Presentation in, Message name, @Nullable ChiSquareTest test) {
    return Stream.ofNullable(test)
        .filter(all -> !Double.isNaN(all.p()))
        .map(
            all ->
                Message.of(
                    "%s of all the terms: %s on %s df, %s.",
                    name, in.number(all.statistic()), all.df(), Comparisons.p(in, all)));
  }

  private List<? extends Row> comparing() {
    return coefficients().stream().filter(row -> row.coefficient().comparesPatients()).toList();
  }

  default List<Effect> effects(Presentation in) {
    return Effect.of(in, comparing(), coding(), curves());
  }

  /** The effects that have an estimate, the one with the most evidence first. */
  private static List<Effect> byEvidence(List<Effect> effects) {
    return effects.stream()
        .filter(effect -> effect.isQuotable() && !Double.isNaN(effect.coefficient().ratio()))
        .sorted(
            Comparator.comparingDouble(
                effect ->
                    Double.isNaN(effect.coefficient().z())
                        ? 0
                        : -Math.abs(effect.coefficient().z())))
        .toList();
  }

  private static Message sentence(Presentation in, Effect effect) {
    return Message.of(
        "%s: %s %s.",
        effect.comparison(),
        in.language().word(requireNonNull(effect.row()).measure(in)).toLowerCase(Locale.ROOT),
        in.withLimits(effect.rounded(in, effect.coefficient())));
  }

  @Override
  default Stream<Message> sentences(Presentation in) {
    List<Effect> effects = effects(in);
    List<Effect> estimated = byEvidence(effects);
    List<Effect> read = estimated.stream().limit(MOST_READ).toList();
    CurvedEffects curved = new CurvedEffects(in, this);
    List<Message> sentences = new ArrayList<>(curved.sentences().toList());
    effects.stream().filter(read::contains).forEach(effect -> sentences.add(sentence(in, effect)));
    if (estimated.size() > read.size()) {
      sentences.add(
          Message.of(
              "These have the smallest p-values. More ratios in the table: %s.",
              estimated.size() - read.size()));
    }
    List<Message> lacking = effects.stream().flatMap(effect -> lacking(curved, effect)).toList();
    if (!lacking.isEmpty()) {
      sentences.add(
          Message.of(
              "No ratio is shown for %s.",
              Message.list(lacking.stream().limit(MOST_READ).toList(), lacking.size())));
    }
    ofInteractions(in).forEach(sentences::add);
    return Stream.concat(sentences.stream(), overall(in));
  }

  /** Names an effect if it has no estimate. */
  private static Stream<Message> lacking(CurvedEffects curved, Effect effect) {
    Row row = effect.row();
    if (row == null) {
      return Stream.empty();
    }
    boolean shown =
        effect.kind() == Effect.Kind.SPLINE
            ? curved.hasCurve(row)
            : !Double.isNaN(row.coefficient().ratio());
    String name =
        effect.kind() == Effect.Kind.FIXED
            ? curved.in().labels().term(row.coefficient().term())
            : effect.label();
    return shown ? Stream.empty() : Stream.of(Message.of("%s", name));
  }

  default Stream<Message> ofInteractions(Presentation in) {
    return hasInteraction(in)
        ? Stream.of(
            Message.of(
                "Where two variables interact, each one's own ratio holds at the other's reference level, or at 0."))
        : Stream.empty();
  }

  private boolean hasInteraction(Presentation in) {
    return comparing().stream()
        .map(row -> row.coefficient().term())
        .map(name -> curves().timed(name).map(TimedColumn::column).orElse(name))
        .anyMatch(column -> TermPart.split(column, in.labels().definition()).size() > 1);
  }

  @Override
  default Optional<Message> caption(Presentation in) {
    List<Effect> estimated = byEvidence(effects(in));
    List<Message> curved = new CurvedEffects(in, this).ratios();
    int more = curved.size() + estimated.size() - 1;
    return curved.stream()
        .findFirst()
        .or(() -> estimated.stream().findFirst().map(strongest -> sentence(in, strongest)))
        .map(said -> more == 0 ? said : Message.of("%s More ratios: %s.", said, more));
  }

  /** What headlines call a kind of ratio. */
  default Message headline(Message label) {
    return label;
  }

  /** A headline is the answer's own figure, and so is for a difference of 1. */
  @Override
  default void headlines(Headlines out) {
    Presentation in = out.presentation();
    List<Coding> perUnit = coding().stream().filter(own -> own.reference() != null).toList();
    new CurvedEffects(in, this).headlines(out);
    Effect.of(in, comparing(), perUnit, curves()).stream()
        .filter(Effect::isQuotable)
        .limit(Headlines.MOST_ITEMS)
        .forEach(
            effect ->
                out.add(
                    requireNonNull(effect.row()).part() + " " + effect.coefficient().term(),
                    Message.of(
                        "%s: %s",
                        headline(out.word(requireNonNull(effect.row()).measure(in))),
                        effect.label()),
                    Headline.Kind.NUMBER,
                    effect.coefficient(),
                    CoefficientRow::ratio));
  }

  @Override
  default Table printed(Table table, Presentation in) {
    if (table.name().equals(RatioCurves.OVER_TIME.name())) {
      return new CurvedEffects(in, this).printedOverTime(table);
    }
    if (!table.name().equals(TABLE.name()) || coding().isEmpty()) {
      return table;
    }
    boolean withAlone = coefficients().stream().anyMatch(row -> row.alone() != null);
    return EffectTable.of(table, in, effects(in), withAlone);
  }

  @Override
  default Optional<Chart> chart(Presentation in) {
    Stream<Effect> fixed =
        effects(in).stream().filter(effect -> effect.kind() == Effect.Kind.FIXED);
    return new CurvedEffects(in, this)
        .chart(Chart.forest(in.ratioWord(), true, fixed.map(Ratios::line)));
  }

  private static Chart.Forest.Line line(Effect effect) {
    List<String> labels = List.of(effect.part(), effect.label());
    if (effect.row() == null) {
      return Chart.Forest.Line.reference(labels);
    }
    Estimate ratio = effect.ratio(effect.coefficient());
    return new Chart.Forest.Line(labels, ratio.estimate(), ratio.lower(), ratio.upper());
  }
}
