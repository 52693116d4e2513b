package org.riskset.render.chart;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.awt.geom.Point2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.render.Relapses;
import org.riskset.render.svg.Png;
import org.riskset.render.svg.Svg;

@QuarkusTest
class ChartsTest {
  private static final List<String> QUESTIONS =
      List.of(
          "kaplan-meier?",
          "kaplan-meier?by=arm",
          "kaplan-meier?by=ward",
          "kaplan-meier?by=hospital",
          "kaplan-meier?by=ward&times=0,30,90",
          "cumulative-incidence?event=death",
          "cumulative-incidence?by=arm&unit=years",
          "nelson-aalen?by=hospital&scale=calendar",
          "kaplan-meier?by=hospital&times=30,90&contrast=true",
          "cumulative-incidence?by=arm&adjust=age,ward",
          "mean-count?by=arm&adjust=age",
          "hazard?by=arm",
          "states?",
          "states?states=arm&by=ward&landmark=7",
          "states?states=hospital&times=30,31,90",
          "life-table?by=ward",
          "rates?by=hospital",
          "log-rank?by=hospital",
          "cox?terms=hospital,arm,age",
          "cox?terms=age,ward&by=arm",
          "cox?terms=hospital,age&penalty=lasso&by=arm",
          "kaplan-meier?truncation=age&by=arm",
          "cox?terms=spline(age),ward",
          "cox?terms=spline(age)&by=ward&knots=3",
          "cox?terms=arm,age&varying=arm&breaks=20,40",
          "fine-gray?terms=arm,age&varying=arm,age",
          "cox/residuals?terms=arm,age&type=schoenfeld",
          "cox/validation?terms=age&times=10,30&by=arm",
          "cox/prediction?terms=age,arm&standardise=arm",
          "summary?by=hospital&where=arm=l1",
          "surveillance?period=day",
          "surveillance?by=arm",
          "surveillance?by=ward&period=month",
          "surveillance?by=hospital",
          "surveillance?by=hospital,arm",
          "surveillance?by=ward,arm",
          "surveillance?census=arm&tally=hospital");

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 144})
  void noTextOverlapsOrLeavesThePicture(int patients) {
    Client cohort = Hospitals.with(patients);
    for (String question : QUESTIONS) {
      for (String form :
          List.of("300&locale=pt", "300", "480&locale=pt-BR", "720", "1600&locale=pt")) {
        String asked = question + "&format=svg&chartWidth=" + form;
        Client.Reply reply = cohort.get("analyses/" + asked);
        // A model may refuse so few patients.
        if (patients > 3 || reply.status() != 422) {
          Picture picture = Picture.of(reply.text());
          assertThat(form).startsWith(picture.attribute("width"));
          assertThat(picture.faults()).as(asked).isEmpty();
          assertThat(picture.words()).as(asked).doesNotContain("…", "NaN", "l1");
        }
      }
    }
  }

  @Test
  void semiCompetingRisksStandBesideKaplanMeier() {
    Client cohort = Relapses.create();
    for (String form :
        List.of("chartWidth=300&locale=pt", "by=drug&chartWidth=300", "by=drug&times=10,20")) {
      Picture picture = Picture.of(cohort, "semi-competing?event=relapse&bootstrap=20&" + form);
      assertThat(picture.faults()).as(form).isEmpty();
      assertThat(picture.parts("key")).hasSize(form.contains("by=") ? 4 : 2);
      assertThat(picture.words()).contains("Kaplan-Meier");
    }
  }

  @Test
  void theCheckFindsOverlapAndClipping() {
    Svg svg = new Svg(100);
    svg.text(0, 20, "start", "Death");
    svg.text(30, 28, "start", "Relapse");
    svg.text(70, 50, "start", "Cure, or not");
    assertThat(Picture.of(svg.finish("", 60)).faults())
        .containsExactly("Relapse overlaps Death", "clipped or tiny: Cure, or not");
  }

  @Test
  void aPatientsChartsKeepTheirTextApart() {
    String json =
        Ward.JSON
            .replace(
                "\"terminal\": false", "\"terminal\": false, \"label\": \"" + Hospitals.DEATH + '"')
            .replace(
                "\"name\": \"drug\",",
                "\"name\": \"drug\", \"label\": \"" + Hospitals.arm(1) + "\",");
    Definition definition = DefinitionJson.read(Json.parse(json));
    Fact[] facts = {
      Ward.entry(0, "A"),
      Ward.outcome(1, "relapse"),
      Ward.outcome(2, "relapse"),
      Ward.change(3, "B"),
      Ward.outcome(299, "relapse"),
      Ward.outcome(300, "death")
    };
    Picture timeline =
        Picture.of(
            TimelineChart.draw(
                definition,
                requireNonNull(Ward.history(facts).timeline(definition)),
                List.of(facts),
                Language.EN));
    assertThat(timeline.faults()).isEmpty();
    assertThat(timeline.words()).contains(Hospitals.arm(1), "Death from any cause");
    assertThat(timeline.texts()).contains("Death", "B");

    Picture trend =
        Picture.of(
            TrendChart.draw(
                Hospitals.arm(1),
                new TreeMap<>(Map.of(0L, 0.000012, Ward.day(1), 123456789.0)),
                at -> "30 September 2020",
                Language.EN));
    assertThat(trend.faults()).isEmpty();
    assertThat(trend.words()).contains(Hospitals.arm(1), "123,456,789");
  }

  @Test
  void aSplineAndItsBandAreDrawnAtTheirRatios() {
    Client cohort = Hospitals.with(60);
    String question = "cox?terms=spline(age)&knots=3";
    JsonNode table = cohort.read("analyses/" + question).at("/splines/0/table");
    Picture picture = Picture.of(cohort, question);
    Picture.Scale x = picture.across(0, Picture::figure);
    Picture.Scale y = picture.logarithmic(0);
    List<Point2D> line = picture.part("ratio", 0).shapes().get(0);
    List<Point2D> band = picture.part("band", 0).shapes().get(0);
    assertThat(line).hasSize(21);
    for (int i = 0; i < 21; i++) {
      JsonNode row = table.get(i);
      assertThat(x.at(line.get(i).getX())).isCloseTo(row.get("at").asDouble(), within(0.05));
      Map.of("ratio", line.get(i), "upper", band.get(i), "lower", band.get(41 - i))
          .forEach(
              (name, at) ->
                  assertThat(y.at(at.getY()))
                      .as(name)
                      .isCloseTo(Math.log(row.get(name).asDouble()), within(0.005)));
    }
  }

  @Test
  void eachResidualIsADot() {
    Client cohort = Hospitals.with(12);
    JsonNode residuals =
        cohort.read("analyses/cox/residuals?terms=age&type=martingale").get("residuals");
    Picture picture = Picture.of(cohort, "cox/residuals?terms=age&type=martingale");
    Picture.Scale x = picture.across(0, Picture::figure);
    Picture.Scale y = picture.upright(0);
    List<Point2D.Double> dots =
        picture.part("dots", 0).boxes().stream()
            .map(dot -> new Point2D.Double(x.at(dot.getCenterX()), y.at(dot.getY())))
            .toList();
    assertThat(dots).hasSize(12);
    for (JsonNode row : residuals) {
      assertThat(dots)
          .anyMatch(
              dot -> dot.distance(row.get("time").asDouble(), row.get("value").asDouble()) < 0.03);
    }
  }

  @Test
  void eachRiskGroupIsADotWithItsLimits() {
    Client cohort = Hospitals.with(144);
    String question = "cox/validation?terms=age&times=30&bins=3";
    JsonNode bins = cohort.read("analyses/" + question).at("/table/0/calibration");
    Picture picture = Picture.of(cohort, question);
    Picture.Scale x = picture.across(0, Picture::figure);
    Picture.Scale y = picture.upright(0);
    assertThat(picture.parts("bin")).hasSize(3);
    for (int i = 0; i < bins.size(); i++) {
      var dot = picture.part("bin", i).boxes().get(0);
      var bar = picture.part("limits", i).boxes().get(0);
      assertThat(
              new double[] {
                x.at(dot.getCenterX()),
                y.at(dot.getCenterY()),
                y.at(bar.getMaxY()),
                y.at(bar.getMinY())
              })
          .containsExactly(
              Stream.of("predicted", "observed", "observedLower", "observedUpper")
                  .map(bins.get(i)::get)
                  .mapToDouble(JsonNode::asDouble)
                  .toArray(),
              within(0.002));
    }
  }

  /** Of 20 enrolled, 2 have no time at risk, 6 are too young, and 5 of the other 12 die. */
  private static Client enrolment() {
    Client cohort = Client.admin().create(Ward.JSON);
    List<String> events = new ArrayList<>();
    for (int n = 0; n < 20; n++) {
      events.add(
          Events.event(
              "entry",
              "p" + n,
              0,
              "'covariates': {'drug': 'A', 'age': %s}".formatted(n < 6 ? 30 : 70)));
      if (n < 18) {
        events.add(n < 13 ? Events.contact("p" + n, 9) : Events.death("p" + n, 9));
      }
    }
    cohort.append(events.toArray(String[]::new));
    return cohort;
  }

  @Test
  void theStatesAreStackedByTheirSharesAboveTheirMoves() {
    Picture picture = Picture.of(enrolment(), "states?times=9");
    var alive = picture.part("area", 0).boxes().get(0);
    var dead = picture.part("area", 1).boxes().get(0);
    assertThat(dead.getHeight() / alive.getHeight()).isCloseTo(5.0 / 13, within(0.005));
    assertThat(dead.getMaxY()).isCloseTo(alive.getMinY(), within(0.1));
    assertThat(picture.parts("state"))
        .map(Picture::words)
        .containsExactly("Initial state", "Death");
    assertThat(picture.parts("move")).map(Picture::words).containsExactly("5");
  }

  @Test
  void theFlowAddsUpAndEndsInTheOutcomes() {
    Picture picture = Picture.of(enrolment(), "summary?where=age>50");
    assertThat(picture.parts("stage"))
        .map(Picture::words)
        .containsExactly("Enrolled: 20", "With time at risk: 18", "Analysed: 12");
    assertThat(picture.parts("excluded"))
        .map(Picture::words)
        .containsExactly(
            "Excluded, with no time at risk: 2", "Excluded, outside the conditions (Age > 50): 6");
    for (int step = 0; step < 2; step++) {
      assertThat(picture.part("excluded", step).boxes().get(0).getCenterY())
          .isBetween(
              picture.part("stage", step).boxes().get(0).getMaxY(),
              picture.part("stage", step + 1).boxes().get(0).getMinY());
    }
    assertThat(picture.words())
        .contains("Outcomes among all 14 selected", "Restricted to Age > 50.");
    assertThat(picture.part("outcome", 0).words()).startsWith("Death 5 (36%)");
  }

  @Test
  void aViewersFlowDoesNotTellWhereFewWereExcluded() {
    Picture picture = Picture.of(enrolment().grant("viewer"), "summary?where=age>50");
    assertThat(picture.parts("stage"))
        .map(Picture::words)
        .containsExactly("Enrolled: withheld", "Analysed: withheld");
    assertThat(picture.parts("excluded")).map(Picture::words).containsExactly("Excluded: withheld");
  }

  @ParameterizedTest
  @CsvSource({"720, 2250", "300, 1500"})
  void aPngHas300DotsAnInchAndItsTextWhereTheSvgHasIt(int width, int dots) throws IOException {
    Client cohort = enrolment();
    Client.Reply reply = cohort.get("analyses/kaplan-meier?format=png&chartWidth=" + width);
    assertThat(reply.header("Content-Type")).isEqualTo("image/png");
    byte[] file = reply.response().body();
    ByteBuffer density =
        ByteBuffer.wrap(file)
            .position(new String(file, StandardCharsets.ISO_8859_1).indexOf("pHYs") + 4);
    assertThat(List.of(density.getInt(), density.getInt(), (int) density.get()))
        .as("dots a metre")
        .containsExactly(11811, 11811, 1);

    BufferedImage image = ImageIO.read(new ByteArrayInputStream(file));
    double scale = (double) dots / width;
    var title = Picture.of(cohort, "kaplan-meier?chartWidth=" + width).all("text").get(0).inked();
    int row = (int) (title.getCenterY() * scale) + 6;
    assertThat(image.getWidth()).isEqualTo(dots);
    assertThat(
            IntStream.range(0, dots).filter(x -> image.getRGB(x, row) != -1).max().orElseThrow()
                / scale)
        .isCloseTo(title.getMaxX(), within(3.0));
  }

  @Test
  void aSizeBeyondTheLimitsIsRefused() {
    enrolment()
        .get("analyses/kaplan-meier?format=svg&chartWidth=299")
        .refused(400, "from 300 to 1600");
    assertThatThrownBy(() -> Png.of(new Svg(720).finish("", 5000)))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> assertThat(refusal.detail().toString()).contains("30 million dots"));
  }
}
