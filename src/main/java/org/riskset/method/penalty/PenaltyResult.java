package org.riskset.method.penalty;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Unmasked;

/**
 * The size of the penalty that a model was fitted under.
 *
 * @param path the sizes that a search tried, the largest first; null if the size was given
 */
public record PenaltyResult(
    double lambda, @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<Trial> path) {
  /** The lasso's fit at one size. */
  public record Trial(
      double lambda, @Unmasked("It counts no patients.") int nonZero, double criterion) {}

  Message sentence(Presentation in) {
    if (path == null) {
      return Message.of(
          "Penalty: %s, with lambda = %s.",
          in.word(Penalties.PENALTY), in.language().exact(lambda));
    }
    Message chosen =
        Message.of(
            "Penalty: %s, with lambda = %s, which has the lowest %s of the %s values tried.",
            in.word(Penalties.PENALTY), in.number(lambda), Penalties.criterion(in), path.size());
    return lambda == path.get(path.size() - 1).lambda()
        ? Message.of(
            "%s That is the smallest of them, so these data call for little or no shrinkage.",
            chosen)
        : chosen;
  }

  Stream<Chart.Shrunk.Search> search(Presentation in) {
    return Stream.ofNullable(path)
        .map(
            trials ->
                new Chart.Shrunk.Search(
                    "",
                    Penalties.criterion(in),
                    lambda,
                    trials.stream()
                        .map(
                            own ->
                                new Chart.Shrunk.Trial(
                                    own.lambda(), own.nonZero(), own.criterion()))
                        .toList()));
  }
}
