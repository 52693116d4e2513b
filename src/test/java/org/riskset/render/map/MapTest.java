package org.riskset.render.map;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Path2D;
import java.io.ByteArrayInputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.riskset.Squares;
import org.riskset.base.Refusal;
import org.riskset.language.Language;

class MapTest {
  private static Outlines read(String json) {
    return GeoJsonFile.read(new ByteArrayInputStream(json.getBytes(UTF_8)));
  }

  private static Map<String, String> unlabelled(String... levels) {
    return Stream.of(levels)
        .collect(Collectors.toMap(level -> level, level -> level, (a, b) -> a, LinkedHashMap::new));
  }

  private static LevelValues.Level shown(String name, double count) {
    return new LevelValues.Level(name, LevelValues.State.SHOWN, count, Double.NaN);
  }

  private static String draw(Outlines outlines, LevelValues.Level... levels) {
    AreaMatch match =
        AreaMatch.of(
            outlines,
            "name",
            unlabelled(Stream.of(levels).map(LevelValues.Level::name).toArray(String[]::new)));
    return new MapChart(outlines, match, new LevelValues(false, List.of(levels)), Language.EN)
        .draw("Map", level -> level);
  }

  private static String area(String svg, int series) {
    return svg.split("data-part=\"area\" data-series=\"" + series + "\">", 2)[1]
        .split("</g>", 2)[0];
  }

  private static String attribute(String markup, String name) {
    return markup.split(" " + name + "=\"", 2)[1].split("\"", 2)[0];
  }

  /** The area as a browser fills it, by the non-zero rule. */
  private static Path2D shape(String area) {
    Path2D path = new Path2D.Double(Path2D.WIND_NON_ZERO);
    for (String ring : attribute(area, "d").substring(1).split("M", -1)) {
      double[] at =
          Stream.of(ring.replace("Z", "").split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      path.moveTo(at[0], at[1]);
      IntStream.range(1, at.length / 2).forEach(i -> path.lineTo(at[2 * i], at[2 * i + 1]));
      path.closePath();
    }
    return path;
  }

  private static Map<String, String> legend(String svg) {
    Map<String, String> colours = new LinkedHashMap<>();
    Pattern.compile("data-part=\"class\">(.*?)<text[^>]*>(.*?)</text>")
        .matcher(svg)
        .results()
        .forEach(key -> colours.put(key.group(2), attribute(key.group(1), "fill")));
    return colours;
  }

  /** Four degrees by two fill 324 pixels by 162, from 8 across and 8 down: 81 pixels a degree. */
  @Test
  void northIsUpAHoleIsEmptyAndAnIslandBelongsToItsArea() {
    String land =
        "[[%s, %s], [%s]]"
            .formatted(Squares.ring(0, -1, 2), Squares.ring(0.5, -0.5, 1), Squares.ring(3, 0, 1));
    Path2D area =
        shape(
            area(
                draw(
                    read(Squares.collection(Squares.feature("'name': 'a'", "MultiPolygon", land))),
                    shown("a", 1)),
                0));
    BiPredicate<Double, Double> covers =
        (east, north) -> area.contains(8 + 81 * east, 8 + 81 * (1 - north));
    assertThat(area.getBounds2D().getWidth()).isCloseTo(324, within(0.1));
    assertThat(area.getBounds2D().getHeight()).isCloseTo(162, within(0.1));
    assertThat(List.of(covers.test(0.25, 0.0), covers.test(3.5, 0.5)))
        .as("land and island")
        .containsOnly(true);
    assertThat(List.of(covers.test(1.0, 0.0), covers.test(2.5, 0.0), covers.test(3.5, -0.5)))
        .as("hole and sea")
        .containsOnly(false);
  }

  @Test
  void aDegreeOfLongitudeIsHalfAsLongAtSixtyNorth() {
    Outlines outlines =
        read(
            Squares.collection(
                Squares.feature("'name': 'a'", "Polygon", "[" + Squares.ring(10, 59, 2) + "]")));
    assertThat(List.of(outlines.width(), outlines.height())).containsExactly(500, 1000);
  }

  @Test
  void eachAreaHasItsClassAndZeroWithheldAndNoDataDiffer() {
    LevelValues.Level withheld =
        new LevelValues.Level("e", LevelValues.State.WITHHELD, Double.NaN, Double.NaN);
    String svg =
        draw(
            read(Squares.of("a", "b", "c", "d", "e", "f")),
            shown("a", 0),
            shown("b", 10),
            shown("c", 11),
            shown("d", 40),
            withheld,
            shown("unplaced", 900));
    Map<String, String> legend = legend(svg);
    assertThat(legend.keySet())
        .containsExactly("0", "1 to 10", "11 to 20", "21 to 30", "31 to 40", "Withheld", "No data");
    assertThat(IntStream.range(0, 4).mapToObj(series -> attribute(area(svg, series), "fill")))
        .containsExactly(
            legend.get("0"), legend.get("1 to 10"), legend.get("11 to 20"), legend.get("31 to 40"));
    assertThat(Set.copyOf(legend.values())).as("only the hatched one shares white").hasSize(6);
    assertThat(attribute(svg.split("no-level", 2)[1], "fill")).isEqualTo(legend.get("No data"));
    assertThat(area(svg, 0)).doesNotContain("fill=\"none\"");
    // The fifth square is 54 pixels wide, from 224.
    assertThat(
            Pattern.compile("[ML]([\\d.]+) ")
                .matcher(attribute(area(svg, 4).split("/>", 2)[1], "d"))
                .results()
                .map(x -> Double.valueOf(x.group(1))))
        .hasSizeGreaterThan(20)
        .allSatisfy(x -> assertThat(x).isBetween(223.5, 278.5));
  }

  @Test
  void aRateOnABoundaryIsInTheLowerClass() {
    Classes classes = Classes.upTo(0.3, false);
    assertThat(classes.upperEnds()).containsExactly(0.1, 0.2, 0.3);
    assertThat(classes.colour(0.1))
        .isEqualTo(classes.colour(0.001))
        .isNotEqualTo(classes.colour(0.1001))
        .isNotEqualTo(classes.colour(0));
  }

  @Test
  void aDetailedOutlineIsThinnedWithinAPixelAndATinyAreaStays() {
    String circle =
        IntStream.rangeClosed(0, 50_000)
            .mapToDouble(i -> 2 * Math.PI * (i % 50_000) / 50_000)
            .mapToObj(angle -> "[" + Math.cos(angle) + "," + Math.sin(angle) + "]")
            .collect(Collectors.joining(",", "[[", "]]"));
    Outlines outlines =
        read(
            Squares.collection(
                Squares.feature("'name': 'a'", "Polygon", circle),
                Squares.feature(
                    "'name': 'b'", "Polygon", "[" + Squares.ring(0.9, 0.9, 1e-5) + "]")));
    int[] at =
        Stream.of(outlines.shapes().get(0).rings().get(0).split(" ", -1))
            .mapToInt(Integer::parseInt)
            .toArray();
    assertThat(at.length / 2).isBetween(30, 1000);
    for (int i = 0; i < at.length; i += 2) {
      double x = (at[i] + at[(i + 2) % at.length]) / 2.0;
      double y = (at[i + 1] + at[(i + 3) % at.length]) / 2.0;
      assertThat(Math.hypot(x - 500, y - 500))
          .as("the middle of an edge")
          .isCloseTo(500, within(1.5));
    }
    assertThat(outlines.shapes().get(1).rings()).containsExactly("950 45 955 50 950 55 945 50");
  }

  @Test
  void namesMatchWhateverTheirAccentsUnlessTwoLevelsFit() {
    Map<String, String> levels = unlabelled("Évora", "Pará", "Para", "Faro");
    levels.put("SP", "São Paulo");
    AreaMatch match =
        AreaMatch.of(read(Squares.of("EVORA", "Pará", "PARA", "Sao Paulo", "SP")), "name", levels);
    assertThat(match.levels().keySet()).containsExactly("Évora", "Pará", "SP");
    assertThat(match.others().keySet()).containsExactly("PARA");
    assertThat(match.unplaced()).containsExactly("Para", "Faro");
    assertThat(match.joined()).containsExactly("SP");
  }

  static Stream<Arguments> badFiles() {
    UnaryOperator<String> polygon =
        rings -> Squares.collection(Squares.feature("'name': 'a'", "Polygon", rings));
    return Stream.of(
        Arguments.of("name,value", "not a GeoJSON file"),
        Arguments.of("", "has no areas"),
        Arguments.of("{\"type\": \"Topology\", \"objects\": {}}", "not TopoJSON"),
        Arguments.of(Squares.of("a").substring(0, 120), "cannot be read at line 1"),
        Arguments.of(Squares.collection(Squares.feature("", "Point", "[1, 2]")), "has no areas"),
        Arguments.of(polygon.apply("[[[0,0],[1,0],[1,1],[0,1]]]"), "must end where it starts"),
        Arguments.of(polygon.apply("[[['a',0],[1,0],[1,1],['a',0]]]"), "Feature 1 is not valid"),
        Arguments.of(polygon.apply("[" + Squares.ring(-87_000, 105_000, 500) + "]"), "WGS 84"),
        Arguments.of(polygon.apply("[[[0,0],[1,0],[2,0],[0,0]]]"), "no width or no height"),
        Arguments.of(polygon.apply("[".repeat(20) + "]".repeat(20)), "nested more than 16"),
        Arguments.of(
            polygon.apply("[[" + "[0,0],".repeat(GeoJsonFile.MOST_POINTS) + "[0,0]]]"),
            "at most 1000000 points"),
        Arguments.of(
            Squares.collection(
                Collections.nCopies(GeoJsonFile.MOST_FEATURES + 1, "{}").toArray(String[]::new)),
            "at most 2000 features"),
        Arguments.of(" ".repeat(GeoJsonFile.MOST_BYTES + 1), "at most 32 MB"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badFiles")
  void aBadFileIsRefusedWithItsCause(String file, String cause) {
    assertThatThrownBy(() -> read(file))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(cause));
  }
}
