package org.riskset.cohort.ward;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.riskset.cohort.timeline.ByteCodec;

class PatientCardTest {
  @Test
  void cardsSurviveACheckpoint() {
    List<PatientCard> cards =
        Arrays.asList(
            new PatientCard(
                List.of("Conceição Exemplo", ""),
                List.of("old"),
                List.of(new DoneVisit(1, 2, -3)),
                4,
                Instant.parse("2020-01-02T03:04:05.000006Z")),
            null,
            new PatientCard(List.of(), List.of(), List.of(), 1, null));
    ByteCodec out = new ByteCodec();
    cards.forEach(card -> PatientCard.write(card, out));
    ByteCodec in = new ByteCodec(out.bytes());
    assertThat(Arrays.asList(PatientCard.read(in), PatientCard.read(in), PatientCard.read(in)))
        .isEqualTo(cards);
  }
}
