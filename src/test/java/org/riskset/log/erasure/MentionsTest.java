package org.riskset.log.erasure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MentionsTest {
  private static final Set<String> OTHERS = Set.of("MRN-21", "MRN-2-A", "ab12", "Ana Maria");

  private static String redact(String id, String text) {
    return new Mentions(id, texts -> !Collections.disjoint(texts, OTHERS)).removeFrom(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      MRN-2  | this was MRN-2's visit           | this was [erased]'s visit
      MRN-2  | mrn-2, not MRN-21 or MRN-2-A     | [erased], not MRN-21 or MRN-2-A
      MRN-2  | labs_MRN-2_2020-01-02.csv        | labs_[erased]_2020-01-02.csv
      0042   | patient0042.csv, not 00421       | patient[erased].csv, not 00421
      1      | twin of 1, seen on 2020-01-1     | twin of [erased], seen on 2020-01-1
      1      | contacts of 1.csv                | contacts of [erased].csv
      AB12   | AB12 is not ab12                 | [erased] is not ab12
      Ana    | Ana, not Ana Maria or Anabela    | [erased], not Ana Maria or Anabela
      a.b+c$ | of a.b+c$ and axbbc              | of [erased] and axbbc
      João   | Joa\u0303o.xlsx                  | [erased].xlsx
      """)
  void anIdIsRemovedWhereverItIsMentioned(String id, String text, String expected) {
    assertThat(redact(id, text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1      | seen on 1/3/2021, 2021-1-1 and 01.01.21
      1      | 1 March 2021, March 1, 1 de março de 2021, 1-Mar-21
      1      | 1.5 mg or 1,5 mg at 1:30, H1N1, bed 12
      19     | COVID-19
      2020   | extract 2020-03-01.csv, 1/3/2020, 03/2020, March 2020
      21     | MRN-21
      erased | was [erased]
      """)
  void nothingElseIsTouched(String id, String text) {
    assertThat(redact(id, text)).isEqualTo(text);
  }
}
