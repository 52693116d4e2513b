package org.riskset.render.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.analysis.Answer;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.engine.Catalogue;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;
import org.riskset.render.text.AnswerSummary;

@QuarkusTest
class PeriodChartTest {
  private static final String WEDNESDAY = "surveillance?window=7&cutoff=2020-01-22";

  @Inject EventLog log;

  /** In a town of 10,000, the weeks from 6, 13 and 20 January have 6, 9 and 2 entries. */
  private static Client town() {
    Client cohort =
        Client.admin()
            .create(
                Ward.JSON.replace("\"followUp\"", "'population': [{'size': 10000}], 'followUp'"));
    int[] days = {7, 7, 8, 9, 10, 11, 12, 12, 13, 14, 15, 16, 17, 18, 18, 19, 21};
    cohort.append(
        IntStream.range(0, days.length)
            .mapToObj(n -> Events.entry("p" + n, days[n]))
            .toArray(String[]::new));
    return cohort;
  }

  /** Reads a date as the weeks since Monday 6 January 2020. */
  private static double week(String label) {
    return (LocalDate.parse(label, DateTimeFormatter.ofPattern("d MMM yyyy", Locale.ENGLISH))
                .toEpochDay()
            - LocalDate.of(2020, 1, 6).toEpochDay())
        / 7.0;
  }

  /** The week and the height of each box. */
  private static List<String> bars(Picture picture, int plot, List<Rectangle2D> boxes) {
    Picture.Scale x = picture.across(plot, PeriodChartTest::week);
    Picture.Scale y = picture.upright(plot);
    return boxes.stream()
        .map(
            bar ->
                String.format(
                    Locale.ROOT,
                    "%.1f: %.1f to %.1f",
                    Math.abs(x.at(bar.getCenterX())),
                    Math.abs(y.at(bar.getMaxY())),
                    y.at(bar.getMinY())))
        .toList();
  }

  private static List<String> reading(Client cohort, String question) {
    return cohort
        .read("analyses/" + question)
        .get("reading")
        .valueStream()
        .map(JsonNode::asText)
        .toList();
  }

  @Test
  void anUnfinishedWeekIsHatchedDashedAndLabelled() {
    Picture picture = Picture.of(town(), WEDNESDAY);
    assertThat(bars(picture, 0, picture.part("bars", 0).boxes()))
        .containsExactly("0.0: 0.0 to 6.0", "1.0: 0.0 to 9.0");
    List<Rectangle2D> hatching = picture.part("incomplete", 0).boxes();
    assertThat(bars(picture, 0, hatching.subList(0, 1))).containsExactly("2.0: 0.0 to 2.0");
    assertThat(hatching)
        .hasSizeGreaterThan(5)
        .allMatch(line -> hatching.get(0).outcode(line.getCenterX(), line.getCenterY()) == 0);
    assertThat(picture.texts()).contains("Incomplete");

    // The seven days to the Wednesday have 7 entries.
    Picture.Scale rate = picture.upright(1);
    assertThat(
            picture.part("line", 0).shapes().get(0).stream()
                .mapToDouble(at -> rate.at(at.getY()))
                .toArray())
        .containsExactly(new double[] {60, 90}, within(0.1));
    Picture dashed = picture.part("incomplete", 1);
    assertThat(dashed.shapes().get(0).stream().mapToDouble(at -> rate.at(at.getY())).toArray())
        .containsExactly(new double[] {90, 70}, within(0.1));
    assertThat(dashed.all("path").get(0).attribute("stroke-dasharray")).isNotEmpty();
  }

  @Test
  void aWeekIsCompleteOnItsSundayAndSoIsTheFirst() {
    Client cohort = town();
    Matching.check(
        cohort.read("analyses/" + WEDNESDAY).at("/groups/0/table"),
        "[{'complete': true}, {'complete': true}, {'complete': false}]");
    Picture picture = Picture.of(cohort, "surveillance?cutoff=2020-01-26");
    assertThat(picture.part("bars", 0).boxes()).hasSize(3);
    assertThat(picture.parts("incomplete")).isEmpty();
    assertThat(picture.words()).doesNotContainIgnoringCase("incomplete");
  }

  @Test
  void anEditionThatDoesNotSayWhatIsCompleteIsDrawnTheSame() {
    Client cohort = town();
    ObjectNode stored = (ObjectNode) cohort.read("analyses/" + WEDNESDAY);
    stored.at("/groups/0/table").forEach(row -> ((ObjectNode) row).remove("complete"));
    Answer old =
        new Answer(
            log.head(cohort.id()),
            Catalogue.named("surveillance"),
            (ObjectNode) stored.get("parameters"),
            stored,
            List.of(),
            Map.of(),
            false,
            Answer.Computed.FULL);
    assertThat(Charts.draw(old, Language.EN))
        .isEqualTo(cohort.get("analyses/" + WEDNESDAY + "&format=svg").text());
    assertThat(AnswerSummary.reading(old, Language.EN)).isEqualTo(reading(cohort, WEDNESDAY));
  }

  @Test
  void todayIsNotOver() {
    JsonNode days =
        town().read("analyses/surveillance?period=day&cutoff=today").at("/groups/0/table");
    assertThat(days.get(days.size() - 2).get("complete").asBoolean()).isTrue();
    assertThat(days.get(days.size() - 1).get("complete").asBoolean(true)).isFalse();
  }

  @Test
  void theReadingComparesOnlyCompleteWeeks() {
    Client cohort = town();
    assertThat(reading(cohort, WEDNESDAY))
        .startsWith("Entries per week, from 6 Jan 2020 to 22 Jan 2020, among 17 patients.")
        .contains(
            "Entries in the last complete week, from 13 Jan 2020: 9, against 6 one period earlier.",
            "Entries per 100,000 in the 7 days to 19 Jan 2020: 90, against 60 one period earlier.",
            "The period from 20 Jan 2020 is incomplete, and is left out of comparisons.");
    assertThat(reading(cohort, "surveillance?period=month")).contains("No period is complete yet.");
  }

  @Test
  void aWithheldCountIsACrossAndNotNothing() {
    Picture picture = Picture.of(town().grant("viewer"), WEDNESDAY);
    Picture.Scale x = picture.across(0, PeriodChartTest::week);
    assertThat(picture.part("withheld", 0).boxes())
        .anyMatch(cross -> Math.abs(x.at(cross.getCenterX()) - 2) < 0.1);
    assertThat(picture.parts("incomplete"))
        .noneMatch(part -> part.attribute("data-series").equals("0"));
    assertThat(picture.words()).contains("withheld");
  }

  @Test
  void twelveGroupsAreSmallMultiplesOnOneScale() {
    Client cohort = Hospitals.with(144);
    JsonNode groups = cohort.read("analyses/surveillance?by=hospital").get("groups");
    Picture picture = Picture.of(cohort, "surveillance?by=hospital");
    assertThat(picture.parts("y-axis").stream().map(Picture::words).distinct()).hasSize(1);
    for (int group = 0; group < Hospitals.COUNT; group++) {
      JsonNode table = groups.get(group).get("table");
      assertThat(picture.words()).contains(Hospitals.hospital(group));
      assertThat(bars(picture, group, picture.part("bars", group).boxes()))
          .isNotEmpty()
          .isEqualTo(
              IntStream.range(0, table.size() - 1)
                  .filter(week -> table.get(week).get("entries").asInt() > 0)
                  .mapToObj(
                      week -> week + ".0: 0.0 to " + table.get(week).get("entries").asInt() + ".0")
                  .toList());
    }
    assertThat(reading(cohort, "surveillance?by=hospital").get(1)).endsWith("and 4 more.");
  }

  @Test
  void moreGroupsAreAHeatMapWhoseShadesFollowItsKey() {
    Client cohort = Hospitals.with(432);
    JsonNode groups = cohort.read("analyses/surveillance?by=hospital,arm").get("groups");
    Picture picture = Picture.of(cohort, "surveillance?by=hospital,arm");
    Picture.Scale x = picture.across(0, PeriodChartTest::week);
    NavigableMap<Double, String> key = new TreeMap<>();
    picture
        .parts("shade")
        .forEach(
            shade ->
                key.put(
                    Picture.figure(shade.words().replace("≤ ", "")),
                    shade.all("path").get(0).attribute("fill")));
    List<Picture> rows = picture.parts("cells");
    assertThat(rows).hasSize(36).hasSameSizeAs(picture.parts("incomplete"));
    assertThat(Set.copyOf(key.values())).hasSameSizeAs(key.keySet());
    for (int group = 0; group < rows.size(); group++) {
      SortedMap<Long, String> drawn = new TreeMap<>();
      for (Picture path : rows.get(group).all("path")) {
        for (Rectangle2D box : path.boxes()) {
          LongStream.range(
                  Math.round(x.at(box.getMinX()) + 0.5), Math.round(x.at(box.getMaxX()) + 0.5))
              .forEach(week -> drawn.put(week, path.attribute("fill")));
        }
      }
      assertThat(drawn.values())
          .containsExactlyElementsOf(
              groups
                  .get(group)
                  .get("table")
                  .valueStream()
                  .map(row -> key.ceilingEntry(row.get("entries").asDouble()).getValue())
                  .toList());
    }
  }

  @Test
  void aCensusHasALineForEachLevelByItsLabel() {
    Client cohort = Hospitals.with(144);
    JsonNode table = cohort.read("analyses/surveillance?census=arm").at("/groups/0/table");
    Picture picture = Picture.of(cohort, "surveillance?census=arm");
    for (int arm = 0; arm < 3; arm++) {
      String level = "/census/l" + arm;
      assertThat(picture.part("key", arm).words()).isEqualTo(Hospitals.arm(arm));
      assertThat(
              picture.part("line", arm).shapes().get(0).stream()
                  .mapToDouble(Point2D::getY)
                  .map(picture.upright(0)::at)
                  .toArray())
          .containsExactly(
              table
                  .valueStream()
                  .limit(table.size() - 1L)
                  .mapToDouble(row -> row.at(level).asDouble())
                  .toArray(),
              within(0.02));
    }
  }
}
