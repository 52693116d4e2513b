package org.riskset.format.dataset.display;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.format.CellType;
import org.riskset.format.cell.DateText;
import org.riskset.format.cell.DayNumber;

class DisplayTest {
  @ParameterizedTest
  @CsvSource({
    "1e15, 1000000000000000",
    "9007199254740991, 9007199254740991",
    "12345678.5, 12345678.5",
    "1e-7, 0.0000001",
    "-0.0, 0",
    "1e300, 1.0E300"
  })
  void aNumberHasNoExponent(double value, String text) {
    assertThat(Display.Figures.UNPADDED.show(value))
        .isEqualTo(new Display.Cell(text, CellType.NUMBER));
  }

  @Test
  void aDecimalOfSixDigitsSurvivesAFloat() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      BigDecimal typed = BigDecimal.valueOf(random.nextInt(-999_999, 999_999), random.nextInt(12));
      assertThat(StoredNumbers.ofFloat(typed.floatValue())).isEqualTo(typed.doubleValue());
    }
  }

  @Test
  void aRecoveredDecimalIsStoredAsTheSameFloat() {
    Random random = new Random(2);
    for (int i = 0; i < 20_000; i++) {
      float stored = Float.intBitsToFloat(random.nextInt(0x7F00_0000));
      assertThat((float) StoredNumbers.ofFloat(stored)).isEqualTo(stored);
    }
    assertThat(StoredNumbers.ofFloat(Float.parseFloat("123456789"))).isEqualTo(123_456_792);
  }

  /** 1972-07-01 is day 4,565, and the first leap second came just before it. */
  @ParameterizedTest
  @CsvSource({
    "SPSS_SECONDS, DAY, 12219379200, 1970-01-01",
    "SECONDS, DAY, -1, 1959-12-31T23:59:59",
    "SECONDS, DAY, 86399.9999999, 1960-01-02",
    "SECONDS, INSTANT, 3600, 1960-01-01T01:00Z",
    "MILLISECONDS_WITH_LEAP_SECONDS, DAY, 394416000000, 1972-06-30T23:59:59",
    "MILLISECONDS_WITH_LEAP_SECONDS, DAY, 394416001000, 1972-07-01",
    "WEEKS, WEEK, -1, 1959-W52",
    "MONTHS, MONTH, -1, 1959-12",
    "QUARTERS, QUARTER, 3, 1960-Q4",
    "HALF_YEARS, HALF_YEAR, 1, 1960-H2",
    "DAYS, DAY, 1900000000, 1900000000"
  })
  void aDateCountsFromItsProgramsDayZero(
      TimeScale scale, Period period, double value, String text) {
    assertThat(new Display.Dates(scale, period).show(value).text()).isEqualTo(text);
  }

  @Test
  void aPeriodWithNoMonthCannotBeReadAsADate() {
    for (Display display :
        new Display[] {
          new Display.Dates(TimeScale.WEEKS, Period.WEEK),
          new Display.Dates(TimeScale.QUARTERS, Period.QUARTER),
          new Display.Dates(TimeScale.HALF_YEARS, Period.HALF_YEAR),
          new Display.BusinessDays()
        }) {
      for (int value = 100; value < 160; value++) {
        assertThat(DateText.isDate(display.show(value).text())).isFalse();
        assertThat(DayNumber.of(display.show(value).text())).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "yymmdd10., 1960-01-02",
    "PTGDFDD, 1960-01-02",
    "E8601DT19, 1960-01-01T00:00:01",
    "DATEAMPM, 1960-01-01T00:00:01",
    "HHMM, 00:00:01",
    "Z3., 001",
    "DATEGROUP, 1"
  })
  void aSasFormatIsKnownByItsWholeName(String format, String one) {
    assertThat(SasFormats.display(format, 0).show(1).text()).isEqualTo(one);
  }
}
