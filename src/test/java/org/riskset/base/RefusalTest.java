package org.riskset.base;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RefusalTest {
  @Test
  void keepsItsWordsOutOfWhatALogWouldPrint() {
    Refusal refusal =
        Refusal.invalid("Patient %s is unknown.", "MRN-7").within(Message.of("Event %s", 2));
    assertThat(refusal.detail()).hasToString("Event 2: Patient MRN-7 is unknown.");
    assertThat(refusal.toString()).doesNotContain("MRN-7");
  }
}
