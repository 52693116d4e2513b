package org.riskset.method.validation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;

/** Reads out who was scored, and the scores at the last time that has any. */
record ValidationReading(Presentation in, ValidationResult result) {
  Stream<Message> sentences() {
    Optional<ValidationResult.Row> last = last();
    if (last.isEmpty()) {
      return Stream.of(caption());
    }
    ValidationResult.Row row = last.get();
    int others = result.table().size() - 1;
    return Stream.of(
            Stream.of(scored(in)),
            sizes(),
            Stream.of(discrimination(row), onAverage(row)),
            atTheEnds(row),
            Stream.of(brier(row)),
            Stream.of(
                    Message.of(
                        "By that score, the model does no better than one risk for everyone."))
                .filter(said -> row.brier() >= row.nullBrier()),
            Stream.of(Message.of("More times in the table: %s.", others))
                .filter(said -> others > 0))
        .flatMap(part -> part);
  }

  Message caption() {
    return last()
        .map(
            row ->
                Message.of(
                    "By %s, among %s: AUC %s; predicted risk %s, observed %s.",
                    in.duration(row.time()),
                    in.find(Validation.HOLDOUT).isPresent()
                        ? Message.of("the patients held out")
                        : Message.of("the patients to whom the model was fitted"),
                    auc(row.auc()),
                    percent(row.predicted()),
                    percent(row.observed())))
        .orElse(Message.of("Follow-up ends too soon for any of the times to have scores."));
  }

  private Optional<ValidationResult.Row> last() {
    return result.table().stream().filter(ValidationResult.Row::isScored).reduce((a, b) -> b);
  }

  /** Says on whom the model is scored. */
  static Message scored(Presentation in) {
    return in.find(Validation.HOLDOUT)
        .map(
            held ->
                Message.of(
                    "The model is scored on the patients with %s, and was fitted on the others.",
                    in.labels().condition(held)))
        .orElse(Message.of("The model is scored on the patients to whom it was fitted."));
  }

  private Stream<Message> sizes() {
    ValidationResult.Subset held = result.holdout();
    ValidationResult.Subset training = result.training();
    return held == null || training == null
        ? Stream.empty()
        : Stream.of(
            Message.of(
                "Patients scored: %s (events: %s). Patients fitted: %s (events: %s).",
                in.number(held.patients().value()),
                events(held),
                in.number(training.patients().value()),
                events(training)));
  }

  private Message events(ValidationResult.Subset part) {
    return part.events().withheld()
        ? Message.of("withheld")
        : Message.of("%s", in.number(part.events().value()));
  }

  private Message discrimination(ValidationResult.Row row) {
    return Double.isNaN(row.auc())
        ? Message.of(
            "By %s either none or all of them had the event, so there is no AUC.",
            in.duration(row.time()))
        : Message.of(
            "AUC at %s: %s, where chance gives %s. This is how often a patient who had the event by then was given a higher risk than one who had not.",
            in.duration(row.time()), auc(row.auc()), auc(0.5));
  }

  private Message onAverage(ValidationResult.Row row) {
    return Message.of(
        "Risk by then: %s predicted on average, and %s observed.",
        percent(row.predicted()), percent(row.observed()));
  }

  /** Means agree almost by construction, so the extremes say more about calibration. */
  private Stream<Message> atTheEnds(ValidationResult.Row row) {
    List<ValidationResult.Bin> bins = row.calibration();
    if (bins.size() < 2) {
      return Stream.empty();
    }
    ValidationResult.Bin low = bins.get(0);
    ValidationResult.Bin high = bins.get(bins.size() - 1);
    return Double.isNaN(low.observed() + high.observed())
        ? Stream.empty()
        : Stream.of(
            Message.of(
                "In the lowest of %s groups of risk, %s predicted and %s observed; in the highest, %s and %s.",
                bins.size(),
                percent(low.predicted()),
                observed(low),
                percent(high.predicted()),
                observed(high)));
  }

  private Message brier(ValidationResult.Row row) {
    return Message.of(
        "Brier score: %s, against %s if everyone were given the observed risk. Lower is better.",
        in.language().fixed(row.brier(), decimals(row)),
        in.language().fixed(row.nullBrier(), decimals(row)));
  }

  /** Three digits of the larger score, and as many decimals for the other. */
  private static int decimals(ValidationResult.Row row) {
    double larger = Math.max(1e-5, Math.max(row.brier(), row.nullBrier()));
    return 2 - (int) Math.floor(Math.log10(larger));
  }

  private String observed(ValidationResult.Bin bin) {
    return in.withLimits(
        Rounded.percent(in.language(), bin.observed(), bin.observedLower(), bin.observedUpper()));
  }

  private String auc(double value) {
    return Double.isNaN(value) ? in.number(value) : in.language().fixed(value, 2);
  }

  private String percent(double share) {
    return in.language().percent(share);
  }
}
