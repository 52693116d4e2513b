package org.riskset.cohort.field;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.FieldTypes;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.json.DefinitionJson;
import org.riskset.language.Language;

/** Checks the declaration of every field type. {@link FieldValuesTest} checks the values. */
class FieldTypesTest {
  private static final String ALL = "org.riskset.cohort.field.FieldExample#all";

  @ParameterizedTest
  @MethodSource(ALL)
  void aDeclarationIsWrittenAsItWasRead(FieldExample example) {
    Definition definition = DefinitionJson.read(example.definition());
    DefinitionRules.check(definition);
    JsonNode written = DefinitionJson.write(definition);
    assertThat(written.at("/covariates/0").toString()).isEqualTo(example.declaration().toString());
    assertThat(DefinitionJson.read(written)).isEqualTo(definition);
    assertThat(example.fieldType().settings())
        .allMatch(setting -> example.declaration().has(setting.name()));
  }

  @Test
  void theCutsOfABandOfTheOriginAreDates() {
    FieldExample periods =
        new FieldExample(
            "band",
            "'of': 'origin', 'cuts': ['1969-12-31', '2020-03-01'], 'levels': ['a', 'b', 'c'], 'closed': 'right'",
            List.of(),
            List.of());
    Definition definition = DefinitionJson.read(periods.definition());
    assertThat(((Covariate.Band) definition.covariates().all().get(0)).cuts())
        .containsExactly(-1.0, 18_322.0);
    assertThat(DefinitionJson.write(definition).at("/covariates/0"))
        .isEqualTo(periods.declaration());
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void anUnknownSettingIsRefused(FieldExample example) {
    JsonNode json = example.definition();
    ((ObjectNode) json.at("/covariates/0")).put("colour", "red");
    assertThatThrownBy(() -> DefinitionJson.read(json))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal ->
                assertThat(Language.EN.say(refusal.detail()))
                    .contains("There is no field", "colour"));
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void anAmendmentMayChangeTheLabelButNotTheType(FieldExample example) {
    Definition before = DefinitionJson.read(example.definition());
    JsonNode relabelled = example.definition();
    ((ObjectNode) relabelled.at("/covariates/0")).put("label", "Another");
    DefinitionRules.checkAmendment(before, DefinitionJson.read(relabelled));
    for (FieldExample other : FieldExample.all()) {
      if (!other.equals(example)) {
        Definition after = DefinitionJson.read(other.definition());
        assertThatThrownBy(() -> DefinitionRules.checkAmendment(before, after))
            .isInstanceOfSatisfying(
                Refusal.class,
                refusal ->
                    assertThat(Language.EN.say(refusal.detail()))
                        .contains("The meaning of x cannot change"));
      }
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aTypeAndItsSettingsHaveLabels(FieldExample example) {
    List<String> words = new ArrayList<>(List.of("type " + example.type()));
    for (Setting setting : example.fieldType().settings()) {
      words.add("field " + setting.name());
      setting.choices().forEach(choice -> words.add(setting.name() + " " + choice));
    }
    Language portuguese = Language.find("pt").orElseThrow();
    assertThat(words)
        .noneMatch(word -> Language.EN.word(word).equals(word))
        .allMatch(word -> portuguese.knows("word." + word));
  }

  @Test
  void namesAreUniqueAndASharedSettingIsTheSame() {
    assertThat(FieldTypes.names()).doesNotHaveDuplicates();
    assertThat(
            FieldTypes.ALL.stream()
                .flatMap(type -> type.settings().stream())
                .distinct()
                .map(Setting::name))
        .doesNotHaveDuplicates()
        .doesNotContain("name", "type", "label");
  }

  @Test
  void openApiListsTheTypes() throws IOException {
    assertThat(Files.readString(Path.of("src/main/resources/META-INF/openapi.yaml")))
        .contains("enum: [" + String.join(", ", FieldTypes.names()) + "]");
  }

  @Test
  void onlyTheListRefersToATypesFolder() {
    JavaClasses product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.riskset");
    for (FieldType<?> type : FieldTypes.ALL) {
      String folder = type.getClass().getPackageName();
      classes()
          .that()
          .resideInAPackage(folder)
          .should()
          .onlyHaveDependentClassesThat(
              JavaClass.Predicates.resideInAPackage(folder)
                  .or(JavaClass.Predicates.equivalentTo(FieldTypes.class)))
          .check(product);
    }
  }
}
