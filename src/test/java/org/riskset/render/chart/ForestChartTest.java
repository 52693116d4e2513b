package org.riskset.render.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.language.Language;
import org.riskset.render.chart.layout.Captions;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Chart.Forest.Line;

class ForestChartTest {
  private static Picture draw(boolean ratios, int width, Line... lines) {
    Captions captions = new Captions(Language.EN, "", "Death", "", "95% CI", 0);
    return Picture.of(
        Charts.svg(
            new ForestChart(new Chart.Forest("ratio cox", ratios, List.of(lines)), captions),
            "",
            width));
  }

  private static Line line(String label, double estimate, double lower, double upper) {
    return new Line(List.of("", label), estimate, lower, upper);
  }

  @ParameterizedTest
  @CsvSource({"true, 300", "true, 720", "false, 300", "false, 720"})
  void aLineRunsBetweenItsLimits(boolean ratios, int width) {
    Picture picture =
        draw(ratios, width, Line.reference(List.of("Men")), line(Hospitals.arm(1), 1.5, 0.75, 3));
    DoubleUnaryOperator placed = ratios ? Math::log : value -> value;
    Picture.Scale x = picture.across(0, tick -> placed.applyAsDouble(Picture.figure(tick)));
    Rectangle2D limits = picture.part("limits", 0).boxes().get(0);
    assertThat(
            DoubleStream.of(
                    limits.getMinX(),
                    picture.part("estimate", 0).boxes().get(0).getCenterX(),
                    limits.getMaxX())
                .map(x::at)
                .toArray())
        .containsExactly(DoubleStream.of(0.75, 1.5, 3).map(placed).toArray(), within(0.003));
    assertThat(x.at(picture.part("reference", 0).boxes().get(0).getCenterX()))
        .isCloseTo(0, within(0.003));
    assertThat(picture.part("row", 0).words()).isEqualTo("Men Reference");
    assertThat(picture.part("row", 1).words()).startsWith(Hospitals.arm(1) + " 1.5");
    assertThat(picture.parts("arrow")).isEmpty();
    assertThat(picture.faults()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {300, 720})
  void whatIsBeyondTheAxisHasAnArrow(int width) {
    Picture picture =
        draw(
            true,
            width,
            line("Wide", 2, 1.1, 900),
            line("Wider", 1, 0, 1e14),
            line("Infinite", 4e9, Double.NaN, Double.NaN));
    assertThat(picture.parts("row")).map(row -> row.parts("arrow").size()).containsExactly(1, 2, 1);
    assertThat(picture.parts("row"))
        .map(row -> row.parts("estimate").size())
        .containsExactly(1, 1, 0);
    assertThat(picture.part("arrow", 0).boxes().get(0).getMaxX())
        .isEqualTo(picture.part("limits", 0).boxes().get(0).getMaxX());
    assertThat(picture.words()).contains("900", "An arrow points");
    assertThat(picture.faults()).isEmpty();
  }

  @Test
  void groupsHaveHeadingsAndRowsPastTheLimitAreCounted() {
    Picture picture =
        draw(
            true,
            720,
            IntStream.range(0, 83)
                .mapToObj(n -> new Line(List.of("Group " + n / 50, "Term " + n), 1, 0.5, 2))
                .toArray(Line[]::new));
    assertThat(picture.texts())
        .containsOnlyOnce("Group 0", "Group 1", "Term 79", "More rows in the table: 3.");
  }
}
