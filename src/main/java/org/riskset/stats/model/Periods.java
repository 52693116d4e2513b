package org.riskset.stats.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.riskset.stats.Sorted;
import org.riskset.stats.model.TimeCourse.Part;

/** Coefficients that are constant between breaks. Each period with an event is one node. */
final class Periods extends TimeCourse {
  private final double[] breaks;

  Periods(double[] breaks) {
    this.breaks = breaks;
  }

  @Override
  List<Part> parts(int columns, IntPredicate varies) {
    return IntStream.range(0, columns)
        .boxed()
        .flatMap(
            column ->
                (varies.test(column)
                        ? IntStream.rangeClosed(1, breaks.length + 1)
                        : IntStream.of(CONSTANT))
                    .mapToObj(basis -> new Part(column, basis)))
        .toList();
  }

  @Override
  String suffix(int basis) {
    return ":period=" + basis;
  }

  @Override
  boolean carriesConstant(Part part) {
    return true;
  }

  @Override
  Basis at(double[] times) {
    int[] periods =
        Arrays.stream(times).mapToInt(time -> Sorted.countBelow(breaks, time) + 1).toArray();
    List<Node> nodes =
        Arrays.stream(periods).distinct().mapToObj(period -> node(period, periods)).toList();
    return new Basis() {
      @Override
      public List<Node> nodes(DoubleSupplier spread) {
        return nodes;
      }

      @Override
      public double weight(Part reported, Part fitted) {
        return reported.equals(fitted) ? 1 : 0;
      }
    };
  }

  private Node node(int period, int[] ofTimes) {
    return new Node(
        basis -> basis == CONSTANT || basis == period ? 1 : 0,
        () -> Arrays.stream(ofTimes).mapToDouble(own -> own == period ? 1 : 0).toArray());
  }
}
