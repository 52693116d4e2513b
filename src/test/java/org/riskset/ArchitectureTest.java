package org.riskset;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.analysis.Answer;

class ArchitectureTest {
  /** Each package with those that it may import. It may also import whatever they may. */
  private static final String LAYERS =
      """
      base
      stats
      cohort: base
      json: cohort
      language: cohort
      outside: base
      mail: outside language
      db: outside
      log: json db
      access: log
      format: json
      intake: access format language result
      source: outside json
      schedule: base
      notice: mail db
      feed: intake source schedule notice
      live: access
      ward: live
      rows: live stats
      result: base stats
      analysis: rows result language
      method: analysis
      engine: method
      render: engine format language
      report: render feed
      check: access mail source
      dashboard: render ward feed
      web: report intake check dashboard
      api: web
      app: api
      """;

  private static final Map<String, List<String>> DIRECTLY_BELOW =
      LAYERS
          .lines()
          .map(line -> List.of(line.split(":? ", -1)))
          .collect(
              Collectors.toMap(names -> names.get(0), names -> names.subList(1, names.size())));

  private static final int MOST_FILES_IN_A_FOLDER = 13;

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.riskset");

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "org.riskset." + name + "..").toArray(String[]::new);
  }

  private static Stream<String> withAllBelow(String layer) {
    return Stream.concat(
        Stream.of(layer),
        DIRECTLY_BELOW.get(layer).stream().flatMap(ArchitectureTest::withAllBelow));
  }

  @Test
  void everyClassIsInALayer() {
    classes()
        .should()
        .resideInAnyPackage(packages(DIRECTLY_BELOW.keySet().stream()))
        .check(PRODUCT);
  }

  @Test
  void aPackageUsesOnlyThoseBelowIt() {
    for (String layer : DIRECTLY_BELOW.keySet()) {
      Set<String> allowed = withAllBelow(layer).collect(Collectors.toSet());
      noClasses()
          .that()
          .resideInAnyPackage(packages(Stream.of(layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              packages(DIRECTLY_BELOW.keySet().stream().filter(other -> !allowed.contains(other))))
          .check(PRODUCT);
    }
  }

  @Test
  void noFoldersFormACycle() {
    slices().matching("org.riskset.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTheEngineKnowsTheAnalyses() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(Stream.of("method", "engine")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.riskset.method..")
        .check(PRODUCT);
  }

  /** Tables are the exception: their cells are JSON values, in columns that the records give. */
  @Test
  void nothingThatShowsAResultLooksItUpByName() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(
                Stream.of(
                    "method",
                    "render.chart",
                    "report.changes",
                    "report.layout",
                    "report.output",
                    "web.analysis")))
        .or()
        .haveSimpleName("AnswerSummary")
        .or()
        .haveSimpleName("FormattedTable")
        .or()
        .haveSimpleName("ShownColumn")
        .or()
        .haveSimpleName("Scope")
        .should()
        .callMethodWhere(
            target(owner(assignableTo(JsonNode.class)))
                .and(target(nameMatching("path|get|at|has.*|find.*|required.*"))))
        .check(PRODUCT);
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(Stream.of("analysis", "engine", "report.edition")))
        .should()
        .callMethod(Answer.class, "fields")
        .check(PRODUCT);
  }

  /** Splitting a folder of stats would make its helpers public, and so part of the library. */
  @Test
  void noFolderButThoseOfStatsIsLarge() {
    Map<String, Long> files =
        PRODUCT.stream()
            .filter(
                type ->
                    type.isTopLevelClass()
                        && !type.getName().matches("org\\.riskset\\.stats\\..*|.*package-info"))
            .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));
    assertThat(files)
        .allSatisfy(
            (folder, count) ->
                assertThat(count).as(folder).isLessThanOrEqualTo(MOST_FILES_IN_A_FOLDER));
  }

  @ParameterizedTest
  @CsvSource({
    "base, com.google.errorprone.annotations..",
    "cohort, org.riskset.base..",
    "stats, org.apache.commons.math3.."
  })
  void thePureLayersHaveNoFrameworkAndNoInputOrOutput(String layer, String library) {
    String own = "org.riskset." + layer + "..";
    classes()
        .that()
        .resideInAPackage(own)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            own,
            library,
            layer.equals("stats") ? own : "com.google.errorprone.annotations..",
            "",
            "java.lang..",
            "java.util..",
            "java.nio",
            "java.text",
            "java.nio.charset",
            "java.time..",
            "org.jspecify..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage(own)
        .should()
        .callMethod(Instant.class, "now")
        .check(PRODUCT);
  }
}
