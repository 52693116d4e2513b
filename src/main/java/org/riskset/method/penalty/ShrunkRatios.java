package org.riskset.method.penalty;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.method.model.result.Effect;
import org.riskset.method.model.result.Ratios;
import org.riskset.result.Table;

/**
 * A penalised model's ratios in words and in print. They have no limits, and some are exactly 1.
 */
record ShrunkRatios(Presentation in, List<Effect> effects, PenaltyResult penalty) {
  static final Message PROVISO =
      Message.of(
          "The ratios are shrunk towards 1 on purpose, and have no confidence intervals or p-values. They serve to choose terms or to build a risk score, and not to measure an effect.");

  private List<Effect> where(DoublePredicate estimate) {
    return effects.stream()
        .filter(effect -> effect.row() != null && estimate.test(effect.coefficient().estimate()))
        .toList();
  }

  /** The effects that the penalty leaves, the farthest from 1 first. */
  private List<Effect> kept() {
    return where(estimate -> Math.abs(estimate) > 0).stream()
        .sorted(
            Comparator.comparingDouble(
                effect -> -Math.abs(effect.power() * effect.coefficient().estimate())))
        .toList();
  }

  private Message sentence(Effect effect) {
    return Message.of(
        "%s: %s %s, after shrinkage.",
        effect.comparison(),
        in.language().word(requireNonNull(effect.row()).measure(in)).toLowerCase(Locale.ROOT),
        effect.rounded(in, effect.coefficient()).estimate());
  }

  Stream<Message> sentences() {
    List<Effect> kept = kept();
    List<Effect> read = kept.stream().limit(Ratios.MOST_READ).toList();
    List<Message> sentences = new ArrayList<>(List.of(penalty.sentence(in)));
    effects.stream().filter(read::contains).forEach(effect -> sentences.add(sentence(effect)));
    if (kept.size() > read.size()) {
      sentences.add(
          Message.of(
              "These are the farthest from 1. More ratios in the table: %s.",
              kept.size() - read.size()));
    }
    named(where(estimate -> estimate == 0))
        .ifPresent(
            list ->
                sentences.add(
                    Message.of(
                        "Shrunk to a ratio of 1, which does not show that they have no effect: %s.",
                        list)));
    named(where(Double::isNaN))
        .ifPresent(list -> sentences.add(Message.of("No ratio is shown for %s.", list)));
    return sentences.stream();
  }

  private Optional<Message> named(List<Effect> some) {
    List<Message> names = some.stream().limit(Ratios.MOST_READ).map(this::name).toList();
    return some.isEmpty() ? Optional.empty() : Optional.of(Message.list(names, some.size()));
  }

  private Message name(Effect effect) {
    String term = in.labels().term(effect.coefficient().term());
    String part = requireNonNull(effect.row()).part();
    return part.isEmpty()
        ? Message.of("%s", term)
        : Message.of("%s (%s)", term, in.language().word(part));
  }

  Message caption() {
    List<Effect> kept = kept();
    if (kept.isEmpty()) {
      return where(Double::isNaN).isEmpty()
          ? Message.of("The penalty shrinks every ratio to 1.")
          : Message.of("The penalty leaves no ratio to show.");
    }
    Message first = sentence(kept.get(0));
    int others = where(Double::isFinite).size() - 1;
    return others == 0 ? first : Message.of("%s More ratios: %s.", first, others);
  }

  Table printed(Table table) {
    if (!table.name().equals(Ratios.TABLE.name())) {
      return table.columnNames().contains("ratio")
          ? new Table(table.name(), title(table.title()), table.columns(), table.rows())
          : table;
    }
    Language language = in.language();
    boolean parts = effects.stream().anyMatch(effect -> !effect.part().isEmpty());
    String ratio = language.word(in.ratioWord());
    List<String> headings =
        List.of(
            language.word("part"),
            language.word("term"),
            language.say(Message.of("%s, shrunk", ratio)));
    return Table.written(
        table.name(),
        title(ratio),
        headings.subList(parts ? 0 : 1, 3),
        parts ? 2 : 1,
        effects.stream()
            .map(
                effect ->
                    List.of(effect.part(), effect.label(), figure(effect))
                        .subList(parts ? 0 : 1, 3))
            .toList());
  }

  private static Message title(Object plain) {
    return Message.of("%s, shrunk and with no confidence intervals", plain);
  }

  private String figure(Effect effect) {
    if (effect.row() == null) {
      return in.language().say(Message.of("Reference"));
    }
    return effect.coefficient().estimate() == 0
        ? in.language().say(Message.of("Shrunk to 1"))
        : effect.rounded(in, effect.coefficient()).estimate();
  }
}
