package org.riskset.method.penalty;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.model.result.Ratios;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;

/** A model's result that may be penalised. */
public interface Shrinkable extends Ratios {
  /** Null if the model has no penalty. */
  @Nullable PenaltyResult penalty();

  private Optional<ShrunkRatios> shrunk(Presentation in) {
    return Optional.ofNullable(penalty()).map(own -> new ShrunkRatios(in, effects(in), own));
  }

  @Override
  default Stream<Message> sentences(Presentation in) {
    return shrunk(in)
        .map(
            own ->
                Stream.of(own.sentences(), ofInteractions(in), overall(in)).flatMap(part -> part))
        .orElseGet(() -> Ratios.super.sentences(in));
  }

  @Override
  default Stream<Message> provisos(Presentation in) {
    return shrunk(in).stream().map(own -> ShrunkRatios.PROVISO);
  }

  @Override
  default Optional<Message> caption(Presentation in) {
    return shrunk(in).map(ShrunkRatios::caption).or(() -> Ratios.super.caption(in));
  }

  @Override
  default Message headline(Message label) {
    return penalty() == null ? label : Message.of("%s, shrunk", label);
  }

  @Override
  default Table printed(Table table, Presentation in) {
    return shrunk(in)
        .map(own -> own.printed(table))
        .orElseGet(() -> Ratios.super.printed(table, in));
  }

  @Override
  default Optional<Chart> chart(Presentation in) {
    PenaltyResult penalty = penalty();
    return Ratios.super
        .chart(in)
        .map(
            chart ->
                penalty != null && chart instanceof Chart.Forest forest
                    ? new Chart.Shrunk(forest, penalty.search(in).toList())
                    : chart);
  }
}
