package org.riskset.method.model.result;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.language.Rounded;
import org.riskset.result.Table;

/** A model's table as a journal prints it: a row for each level, the reference included. */
final class EffectTable {
  private EffectTable() {}

  static Table of(Table raw, Presentation in, List<Effect> effects, boolean withAlone) {
    Language language = in.language();
    boolean parts = effects.stream().anyMatch(effect -> !effect.part().isEmpty());
    List<String> headings = new ArrayList<>(parts ? List.of(language.word("part")) : List.of());
    headings.add(language.word("term"));
    String ratio = language.word(in.ratioWord());
    String limits = language.say(in.limitsHeading());
    if (withAlone) {
      headings.addAll(List.of(language.say(Message.of("%s, unadjusted", ratio)), limits, "p"));
    }
    headings.addAll(
        List.of(withAlone ? language.say(Message.of("%s, adjusted", ratio)) : ratio, limits, "p"));
    List<List<String>> rows = new ArrayList<>();
    for (Effect effect : effects) {
      List<String> cells = new ArrayList<>(parts ? List.of(effect.part()) : List.of());
      cells.add(effect.label());
      if (withAlone) {
        cells.addAll(figures(in, effect, effect.row() == null ? null : effect.row().alone()));
      }
      cells.addAll(figures(in, effect, effect.row() == null ? null : effect.coefficient()));
      rows.add(cells);
    }
    return Table.written(raw.name(), Message.of("%s", ratio), headings, parts ? 2 : 1, rows);
  }

  private static List<String> figures(
      Presentation in, Effect effect, @Nullable CoefficientRow coefficient) {
    String none = in.number(Double.NaN);
    if (effect.row() == null) {
      return List.of("1", in.language().say(Message.of("Reference")), "");
    }
    if (effect.kind() == Effect.Kind.SPLINE) {
      return List.of(in.language().say(Message.of("A curve")), "", "");
    }
    if (coefficient == null) {
      return List.of(none, none, none);
    }
    Rounded ratio = effect.rounded(in, coefficient);
    return List.of(
        ratio.estimate(),
        Double.isNaN(coefficient.lower()) ? none : in.span(ratio),
        in.language().p(coefficient.p()));
  }
}
