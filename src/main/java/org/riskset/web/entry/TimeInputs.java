package org.riskset.web.entry;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.staff.Labels;

/** The controls for times: dates, or numbers on the number clock. */
public record TimeInputs(Form form, Labels labels) {
  public boolean isDated() {
    return labels.definition().clock() == Clock.DATE;
  }

  private LocalDate today() {
    return labels.definition().today(Instant.now());
  }

  public void suggestToday(String name) {
    if (isDated()) {
      form.suggest(name, labels.language().date(today()));
    }
  }

  void fill(String name, @Nullable Long at) {
    form.set(name, at == null ? "" : labels.time(at));
  }

  public Input input(String name, String label) {
    Field field = form.field(name, label);
    Language language = labels.language();
    String unit = language.word(Words.of(labels.definition().unit()));
    return isDated()
        ? Input.ofDate(field, labels)
        : Input.of(field.as("decimal").hinted(language.word("since origin") + " (" + unit + ")"));
  }

  /** Reads a time that must be given. After a fault, which it adds to the form, it returns 0. */
  public long required(String name) {
    form.require(name, Message.of("Say when it happened."));
    return requireNonNullElse(optional(name, Long.MAX_VALUE), 0L);
  }

  @Nullable Long optional(String name, long latest) {
    return form.has(name) ? form.attempt(name, () -> parse(form.text(name), latest)) : null;
  }

  private long parse(String typed, long latest) {
    long time;
    if (isDated()) {
      LocalDate date = TypedDate.parse(typed, labels.language(), today());
      if (date.isAfter(today())) {
        throw Refusal.invalid("The date cannot be in the future.");
      }
      time = Ticks.of(date);
    } else {
      time = Ticks.of(TypedNumber.parse(typed, labels.language()));
    }
    if (time > latest) {
      throw Refusal.invalid("This cannot be later than the event itself.");
    }
    return time;
  }
}
