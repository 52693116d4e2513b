package org.riskset.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RoundedTest {
  private static final Language EN = Language.EN;

  @Test
  void aShareHasTheDigitsThatItsLimitsSupport() {
    assertThat(Rounded.percent(EN, 0.35123, 0.2891, 0.4137))
        .isEqualTo(new Rounded("35%", "29%", "41%"));
    assertThat(Rounded.percent(EN, 0.69581, 0.6711, 0.7195))
        .isEqualTo(new Rounded("69.6%", "67.1%", "72.0%"));
    assertThat(Rounded.percent(Language.find("pt").orElseThrow(), 0.012341, 0.011987, 0.012702))
        .isEqualTo(new Rounded("1,23%", "1,20%", "1,27%"));
  }

  @Test
  void roundingNeverMakesAShareAllOrNone() {
    assertThat(Rounded.percent(EN, 0.9, 0.4, 0.9971).upper()).isEqualTo("99.7%");
    assertThat(Rounded.percent(EN, 0.03, 0.0004, 0.2).lower()).isEqualTo("0.04%");
    assertThat(Rounded.percent(EN, 1, 1, 1).estimate()).isEqualTo("100%");
  }

  @Test
  void roundingNeverPutsARatiosLimitOnOne() {
    assertThat(Rounded.ratio(EN, 0.9021, 0.8161, 0.9979))
        .isEqualTo(new Rounded("0.90", "0.82", "0.998"));
    assertThat(Rounded.ratio(EN, 1.4, 1.0003, 1.96).lower()).isEqualTo("1.0003");
    assertThat(Rounded.ratio(EN, 0.2, 0.0012, 33.333).lower()).isEqualTo("0.001");
  }

  @Test
  void wholeTimesStayWholeAndAMissingLimitIsADash() {
    assertThat(Rounded.number(EN, 5, 4, 6)).isEqualTo(new Rounded("5", "4", "6"));
    assertThat(Rounded.number(EN, 1083.4, 901.2, Double.NaN))
        .isEqualTo(new Rounded("1,083", "901", "–"));
  }

  @Test
  void fixedDecimalsAreThoseOfTheJdk() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      double value = Math.rint(random.nextGaussian() * 1e4) * Math.pow(10, random.nextInt(12) - 7);
      int decimals = random.nextInt(5);
      assertThat(EN.fixed(value, decimals))
          .isEqualTo(String.format(Locale.ROOT, "%,." + decimals + "f", value).replace('-', '−'));
    }
  }
}
