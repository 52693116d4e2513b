package org.riskset.web.entry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.time.Month;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.base.Refusal;
import org.riskset.language.Language;

class TypedDateTest {
  private static final LocalDate TODAY = LocalDate.of(2024, 3, 1);

  @ParameterizedTest
  @CsvSource({
    "en, 4/3/1960, 1960-03-04",
    "en, 04031960, 1960-03-04",
    "en, 4 Sept 1960, 1960-09-04",
    "en, 1960-03-04, 1960-03-04",
    "en, T, 2024-03-01",
    "en, yesterday, 2024-02-29",
    "pt, 4 de marco de 1960, 1960-03-04",
    "pt, 4.3.1960, 1960-03-04",
    "pt, h, 2024-03-01",
    "pt, o, 2024-02-29"
  })
  void theDayComesFirst(String code, String typed, LocalDate date) {
    assertThat(TypedDate.parse(typed, Language.find(code).orElseThrow(), TODAY)).isEqualTo(date);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "29/2/2023", "3/31/2020", "4/3/60", "4/3", "4 Ma 1960", "1/1/0020", "h"})
  void nothingIsGuessed(String typed) {
    assertThatThrownBy(() -> TypedDate.parse(typed, Language.EN, TODAY))
        .isInstanceOf(Refusal.class);
  }

  @Test
  void everyLanguageReadsTheDatesThatItWrites() {
    for (Language language : Language.ALL) {
      for (Month month : Month.values()) {
        LocalDate date = LocalDate.of(2020, month, 5);
        assertThat(TypedDate.parse(language.date(date), language, TODAY)).isEqualTo(date);
      }
    }
  }

  @Test
  void aDateIsReadBackInWords() {
    assertThat(TypedDate.readBack("4/3/1960", Language.find("pt").orElseThrow(), TODAY))
        .isEqualTo("sexta-feira, 4 de março de 1960");
  }
}
