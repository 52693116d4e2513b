package org.riskset;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  /** From the top down. */
  private static final List<String> ORDER =
      List.of(
          "app",
          "api",
          "web",
          "check",
          "report",
          "chart",
          "analysis",
          "live",
          "intake",
          "access",
          "log",
          "mail",
          "outside",
          "language",
          "cohort",
          "stats");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.riskset");

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "org.riskset." + name + "..").toArray(String[]::new);
  }

  @Test
  void everyClassIsInALayer() {
    classes().should().resideInAnyPackage(packages(ORDER)).check(PRODUCT);
  }

  @Test
  void aPackageUsesOnlyThoseBelowIt() {
    for (int layer = 1; layer < ORDER.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(ORDER.subList(layer, layer + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(ORDER.subList(0, layer)))
          .check(PRODUCT);
    }
  }

  @ParameterizedTest
  @CsvSource({"cohort, com.google.errorprone.annotations..", "stats, org.apache.commons.math3.."})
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
            "",
            "java.lang..",
            "java.util..",
            "java.nio",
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
