package org.riskset.web.staff;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.Period;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.Identities;
import org.riskset.language.Language;
import org.riskset.log.store.Patient;
import org.riskset.ward.ListedPatient;

/** Who a patient is, as a banner or a list shows it. What is not known is blank. */
public record PatientSummary(
    String id, String name, String phone, String born, String age, String site, String state) {
  private static final int YEARS_IN_MONTHS = 2;

  public static PatientSummary of(ListedPatient patient, Labels labels) {
    return of(patient.id(), patient.identifiers(), patient.timeline(), "", labels);
  }

  public static PatientSummary of(Patient patient, Labels labels) {
    History history = patient.history();
    String ending =
        history.live().stream()
            .map(live -> requireNonNull(live.event().fact()))
            .filter(labels::isTerminal)
            .map(fact -> labels.outcome(((Fact.Outcome) fact).outcome()))
            .findFirst()
            .orElse("");
    return of(
        patient.name(),
        Identities.identifiers(history),
        history.timeline(labels.definition()),
        ending,
        labels);
  }

  private static PatientSummary of(
      String id,
      Map<String, String> identifiers,
      @Nullable Timeline timeline,
      String ending,
      Labels labels) {
    Protocol protocol = labels.definition().protocol();
    Language language = labels.language();
    String name = protocol.first(Identifier.Kind.NAME, identifiers).orElse("");
    String phone = protocol.first(Identifier.Kind.PHONE, identifiers).orElse("");
    if (timeline == null) {
      return new PatientSummary(id, name, phone, "", "", "", language.word("state none"));
    }
    boolean hasBirthDate =
        labels.definition().clock() == Clock.DATE && timeline.born() != Timeline.NO_TIME;
    String state = language.word(timeline.isOpen() ? "state open" : "state ended");
    return new PatientSummary(
        id,
        name,
        phone,
        hasBirthDate ? labels.time(timeline.born()) : "",
        hasBirthDate ? language.say(age(timeline, labels.definition())) : "",
        requireNonNullElse(timeline.currentSite(), ""),
        ending.isEmpty() ? state : state + ": " + ending);
  }

  /** The age today, or at the last event once follow-up has ended. */
  private static Message age(Timeline timeline, Definition definition) {
    Period age =
        Period.between(
            Ticks.toDate(timeline.born()),
            timeline.isOpen() ? definition.today(Instant.now()) : Ticks.toDate(timeline.latest()));
    if (age.getYears() >= YEARS_IN_MONTHS) {
      return Message.of("%s years old", age.getYears());
    }
    return age.toTotalMonths() > 0
        ? Message.of("Age in months: %s", age.toTotalMonths())
        : Message.of("Age in days: %s", age.getDays());
  }

  /** The name, or the id of a patient who has none. */
  public String title() {
    return name.isEmpty() ? id : name;
  }

  @Override
  public String toString() {
    return "A patient's summary";
  }
}
