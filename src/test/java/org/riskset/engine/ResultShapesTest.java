package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JavaType;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.riskset.analysis.Analysis;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.RecordShape;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;

/** The rules that every result's records must keep, so that masking and tables can rely on them. */
class ResultShapesTest {
  private static final Set<Class<?>> WHOLE_NUMBERS =
      Set.of(int.class, long.class, Integer.class, Long.class);

  static Stream<String> analyses() {
    return Catalogue.ALL.stream().map(Analysis::name);
  }

  /** A record's type and those nested in it, apart from what is marked as unmasked. */
  private static Stream<JavaType> records(JavaType type) {
    return Stream.concat(
        Stream.of(type),
        RecordShape.of(type).fields().stream()
            .filter(field -> field.find(Unmasked.class).isEmpty())
            .map(RecordShape.Member::itemType)
            .filter(RecordShape::describes)
            .flatMap(ResultShapesTest::records));
  }

  private static List<String> unmarkedWholeNumbers(JavaType type) {
    return records(type)
        .flatMap(
            record ->
                RecordShape.of(record).fields().stream()
                    .filter(field -> WHOLE_NUMBERS.contains(field.itemType().getRawClass()))
                    .filter(
                        field -> field.find(Unmasked.class).isEmpty() && !field.name().equals("df"))
                    .map(field -> record.getRawClass().getSimpleName() + "." + field.name()))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("analyses")
  void everyWholeNumberIsACountOrSaysWhyNot(String name) {
    assertThat(unmarkedWholeNumbers(Catalogue.named(name).fieldsType())).isEmpty();
  }

  @Test
  void aForgottenCountIsFound() {
    record Row(Count deaths, int cases) {}
    record Result(List<Row> rows) {}
    assertThat(unmarkedWholeNumbers(RecordShape.type(Result.class))).containsExactly("Row.cases");
  }

  @ParameterizedTest
  @MethodSource("analyses")
  void annotationsNameFieldsThatExist(String name) {
    for (JavaType record : records(Catalogue.named(name).fieldsType()).toList()) {
      RecordShape shape = RecordShape.of(record);
      for (RecordShape.Member field : shape.fields()) {
        for (String count :
            field.find(From.class).map(from -> List.of(from.value())).orElse(List.of())) {
          assertThat(shape.field(count).map(member -> member.type().hasRawClass(Count.class)))
              .as("%s of %s", count, record)
              .contains(true);
        }
        field
            .find(Shown.class)
            .map(Shown::without)
            .filter(nested -> !nested.isEmpty())
            .ifPresent(
                nested ->
                    assertThat(RecordShape.of(field.type()).field(nested)).as(nested).isPresent());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("analyses")
  void everyTableLeadsToRecords(String name) {
    Analysis analysis = Catalogue.named(name);
    assertThat(analysis.tables())
        .isNotEmpty()
        .allMatch(
            table ->
                RecordShape.describes(
                    table.last(RecordShape.of(analysis.fieldsType())).itemType()));
  }
}
