package org.riskset.format.cell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class NumberTextTest {
  @Test
  void shortNumbersRoundAsTheJdkParsesThem() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      String text =
          java.math.BigDecimal.valueOf(
                  random.nextLong(10_000_000_000_000L) >> random.nextInt(40), random.nextInt(13))
              .toPlainString();
      assertThat(NumberText.of(text).withPoint()).as(text).isEqualTo(Double.parseDouble(text));
      assertThat(NumberText.of(text.replace('.', ',')).withComma())
          .as(text)
          .isEqualTo(Double.parseDouble(text));
    }
  }
}
