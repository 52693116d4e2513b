package org.riskset.render.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.riskset.api.Events.contact;
import static org.riskset.api.Events.death;
import static org.riskset.api.Events.entry;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.cohort.time.Unit;
import org.riskset.language.Language;
import org.riskset.render.chart.curve.CurveChart;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Readout;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.result.chart.TimeTicks;
import org.riskset.stats.Estimate;

@QuarkusTest
class CurveChartTest {
  /** Deaths on days 5, 12 and 40, a discharge on day 20, and a last contact on day 50. */
  private static Client fivePatients() {
    Client cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        entry("a", 0),
        entry("b", 0),
        entry("c", 0),
        entry("d", 0),
        entry("e", 0),
        death("a", 5),
        death("b", 12),
        Events.event("outcome", "c", 20, "'outcome': 'discharge'"),
        death("d", 40),
        contact("e", 50));
    return cohort;
  }

  /** The heights, in the axis's values, at which a part's level edges pass over a time. */
  private static double[] heights(Picture picture, Picture part, int plot, double time) {
    Picture.Scale x = picture.across(plot, Picture::figure);
    List<Point2D> corners = part.shapes().get(0);
    return IntStream.range(1, corners.size())
        .filter(
            i ->
                (x.at(corners.get(i - 1).getX()) - time) * (x.at(corners.get(i).getX()) - time) < 0)
        .peek(i -> assertThat(corners.get(i).getY()).isEqualTo(corners.get(i - 1).getY()))
        .mapToDouble(i -> picture.upright(plot).at(corners.get(i).getY()))
        .toArray();
  }

  @Test
  void theStepsAreThoseOnPaper() {
    Picture picture = Picture.of(fivePatients(), "kaplan-meier?event=death");
    double[][] expected = {
      {4.9, 1}, {5.1, 0.8}, {11.9, 0.8}, {12.1, 0.6}, {39.9, 0.6}, {40.1, 0.3}, {49.9, 0.3}
    };
    for (double[] point : expected) {
      assertThat(heights(picture, picture.part("line", 0), 0, point[0]))
          .containsExactly(new double[] {point[1]}, within(0.001));
    }
    Picture.Scale x = picture.across(0, Picture::figure);
    assertThat(
            picture.part("censored", 0).boxes().stream()
                .mapToDouble(mark -> x.at(mark.getX()))
                .toArray())
        .containsExactly(new double[] {20, 50}, within(0.02));
    assertThat(picture.part("y-axis", 0).texts())
        .containsExactly("0%", "20%", "40%", "60%", "80%", "100%");
    assertThat(picture.words()).contains("Survival. Event: Death");
  }

  @Test
  void theCountsStandUnderTicksAWeekApart() {
    Picture picture = Picture.of(fivePatients(), "cumulative-incidence?event=death");
    assertThat(picture.part("x-axis", 0).words()).isEqualTo("0 7 14 21 28 35 42 49");
    assertThat(picture.part("atRisk", 0).words()).isEqualTo("5 4 3 2 2 2 1 1");
    assertThat(picture.part("events", 0).words()).isEqualTo("0 1 2 2 2 2 3 3");
    assertThat(picture.part("competing", 0).words()).isEqualTo("0 0 0 1 1 1 1 1");
    assertThat(
            picture.part("atRisk", 0).all("text").stream()
                .mapToDouble(count -> count.number("x"))
                .toArray())
        .containsExactly(
            picture.part("x-axis", 0).boxes().stream().mapToDouble(Rectangle2D::getX).toArray());
  }

  @Test
  void competingOutcomesAreStacked() {
    Picture picture = Picture.of(fivePatients(), "cumulative-incidence?event=death");
    assertThat(heights(picture, picture.part("area", 0), 0, 45))
        .containsExactly(new double[] {0.6, 0}, within(0.001));
    assertThat(heights(picture, picture.part("area", 1), 0, 45))
        .containsExactly(new double[] {0.8, 0.6}, within(0.001));
    assertThat(picture.parts("key")).map(Picture::words).containsExactly("Discharge", "Death");
  }

  @Test
  void chosenTimesAreMarksAndAHazardIsNoPercentage() {
    Picture picture = Picture.of(fivePatients(), "nelson-aalen?event=death&times=10,30");
    assertThat(picture.parts("line")).isEmpty();
    assertThat(
            picture.part("marks", 0).boxes().stream()
                .mapToDouble(mark -> picture.upright(0).at(mark.getY()))
                .toArray())
        .containsExactly(new double[] {1 / 5.0, 1 / 5.0 + 1 / 4.0}, within(0.002));
    assertThat(picture.part("y-axis", 0).words()).doesNotContain("%");
  }

  /** Three groups share a plot, and twelve have a panel each. */
  @ParameterizedTest
  @CsvSource({"arm, 3, 720", "arm, 3, 300", "hospital, 12, 720", "hospital, 12, 300"})
  void everyGroupsStepsBandAndCountsAreItsAnswers(String by, int count, int width) {
    Client cohort = Hospitals.with(144);
    JsonNode groups = cohort.read("analyses/kaplan-meier?by=" + by).get("groups");
    Picture picture = Picture.of(cohort, "kaplan-meier?by=" + by + "&chartWidth=" + width);
    assertThat(picture.parts("line")).hasSize(count);
    assertThat(picture.parts("y-axis").stream().map(Picture::words).distinct()).hasSize(1);
    for (int group = 0; group < count; group++) {
      int plot = count > 6 ? group : 0;
      JsonNode table = groups.get(group).get("table");
      for (int row = 0; row + 1 < table.size(); row++) {
        JsonNode at = table.get(row);
        double between =
            (at.get("time").asDouble() + table.get(row + 1).get("time").asDouble()) / 2;
        assertThat(heights(picture, picture.part("line", group), plot, between))
            .containsExactly(new double[] {at.get("estimate").asDouble()}, within(0.002));
        assertThat(heights(picture, picture.part("band", group), plot, between))
            .containsExactly(
                new double[] {at.get("upper").asDouble(), at.get("lower").asDouble()},
                within(0.002));
      }
      List<String> ticks = picture.part("x-axis", plot).texts();
      assertThat(picture.part("atRisk", group).texts())
          .isEqualTo(
              groups
                  .get(group)
                  .get("atTicks")
                  .valueStream()
                  .filter(at -> ticks.contains("" + at.get("time").asInt()))
                  .map(at -> at.get("atRisk").asText())
                  .toList());
    }
  }

  @Test
  void shortNamesStandAtTheirLinesEndsInTheirOrder() {
    Picture picture = Picture.of(Hospitals.with(144), "nelson-aalen?by=ward");
    List<Double> ends = new ArrayList<>();
    for (Picture key : picture.parts("key")) {
      int series = (int) key.number("data-series");
      List<Point2D> line = picture.part("line", series).shapes().get(0);
      assertThat(key.words()).isEqualTo("Ward: W" + series);
      assertThat(key.all("text").get(0).number("x"))
          .isGreaterThan(line.get(line.size() - 1).getX());
      ends.add(line.get(line.size() - 1).getY());
    }
    assertThat(ends).hasSize(6).isSorted();
    assertThat(
            picture.parts("key").stream().map(key -> key.all("text").get(0).number("y")).toList())
        .isSorted();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 90, months, 0, 12",
    "0, 424, months, 0, 60",
    "0, 30, months, 0, 6",
    "0, 100, days, 0, 14",
    "0, 200, days, 0, 30",
    "0, 1400, days, 0, 365",
    "0, 100, weeks, 0, 13",
    "43, 97, years, 40, 10",
    "0, 1.5, years, 0, 0.2"
  })
  void ticksAreRoundInTheirUnit(double first, double last, String unit, double start, double step) {
    List<Double> ticks = TimeTicks.upTo(first, last, unit);
    assertThat(ticks).startsWith(start, start + step);
    assertThat(ticks.get(ticks.size() - 1)).isBetween(last - step, last);
  }

  @Test
  void aVeryLongCurveIsSmallAndReadsOutItsOwnValues() {
    int rows = 100_000;
    List<Curve.Point> points =
        IntStream.rangeClosed(1, rows)
            .mapToObj(i -> Curve.Point.at(i, new Estimate(1 - (double) i / rows, 0, 0, 1), 1))
            .toList();
    assertThat(Charts.survival(points, Unit.DAYS, Language.EN).wide()).hasSizeLessThan(40_000);
    Readout readout =
        new CurveChart(
                new Chart.Curves(
                    Chart.Curves.Shape.STEPS,
                    Chart.Curves.Direction.FALLING,
                    false,
                    List.of(Curve.of("", points))),
                new Captions(Language.EN, "Survival", "", "Days", "95% CI", 0),
                new CurveChart.TimeScale(Unit.DAYS, 0),
                true)
            .readout();
    assertThat(readout.stops())
        .hasSizeBetween(100, 410)
        .contains(new Readout.Stop(31_500, "Days: 31,500", List.of("68.5% (0.0% to 100.0%)")));
  }
}
