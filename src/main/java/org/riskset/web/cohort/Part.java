package org.riskset.web.cohort;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.FieldTypes;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Setting;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Unit;
import org.riskset.web.cohort.Slot.Kind;

/** A list in a definition, which the designer shows as a row for each item. */
enum Part {
  IDENTIFIERS,
  COVARIATES,
  OUTCOMES,
  FORMS,
  VISITS;

  /** The values that belong to the cohort itself, and are in no row. */
  static final List<Slot> COHORT =
      List.of(
          Slot.of("name", Kind.LINE),
          Slot.of("id", Kind.LINE).asRequired(),
          Slot.of("description", Kind.PROSE),
          Slot.choice("clock", Words.all(Clock.class)),
          Slot.choice("unit", Words.all(Unit.class)),
          Slot.choice("followUp", Words.all(Definition.FollowUp.class)),
          Slot.of("timeZone", Kind.LINE),
          Slot.of("originLabel", Kind.LINE),
          Slot.of("contactDays", Kind.NUMBER),
          Slot.of("minimumCell", Kind.NUMBER),
          Slot.of("population", Kind.POPULATION));

  /** The two ends of {@code usual} have a control each. */
  static final Slot USUAL_LOW = Slot.of("usualLow", Kind.NUMBER);

  static final Slot USUAL_HIGH = Slot.of("usualHigh", Kind.NUMBER);
  static final Slot NAME = Slot.of("name", Kind.LINE).asRequired();
  static final Slot LABEL = Slot.of("label", Kind.LINE);
  static final Slot TYPE = Slot.choice("type", FieldTypes.names()).asRequired();
  static final Slot HELP = Slot.of("help", Kind.PROSE);
  static final Slot VISIT_FORM = Slot.of("form", Kind.CHOICE);
  private static final Slot UNIT = Slot.of("unit", Kind.LINE);
  private static final Slot LABELS = Slot.of("labels", Kind.LABELS);
  private static final Slot SHOW_IF = Slot.of("showIf", Kind.LINES);

  /** The slots of all field types, each once. */
  private static final List<Slot> OF_ANY_TYPE =
      Stream.of(
              Stream.of(TYPE),
              FieldTypes.ALL.stream()
                  .flatMap(type -> type.settings().stream())
                  .distinct()
                  .sorted(Comparator.comparing(Setting::kind))
                  .map(Slot::of),
              Stream.of(UNIT, USUAL_LOW, USUAL_HIGH, LABELS, HELP, SHOW_IF))
          .flatMap(slots -> slots)
          .toList();

  /** The list's name in the definition's JSON, and the control that holds its length. */
  String key() {
    return Words.of(this);
  }

  /** The start of the names of a row's controls. */
  String row(int index) {
    return key() + index;
  }

  List<Slot> slots() {
    List<Slot> own =
        switch (this) {
          case IDENTIFIERS ->
              List.of(
                  Slot.choice("kind", Words.all(Identifier.Kind.class)).asRequired(),
                  Slot.flag("unique", false));
          case COVARIATES -> OF_ANY_TYPE;
          case OUTCOMES -> List.of(Slot.flag("terminal", true));
          case FORMS -> List.of();
          case VISITS ->
              List.of(
                  VISIT_FORM,
                  Slot.of("day", Kind.NUMBER).asRequired(),
                  Slot.of("before", Kind.NUMBER),
                  Slot.of("after", Kind.NUMBER),
                  Slot.of("every", Kind.NUMBER));
        };
    return Stream.concat(Stream.of(LABEL, NAME), own.stream()).toList();
  }

  /** Whether every row has the slot, whatever its type. */
  boolean alwaysHas(Slot slot) {
    return this != COVARIATES || List.of(LABEL, NAME, TYPE, HELP).contains(slot);
  }

  /** Whether a row has the slot. Only a covariate's row has a type. */
  boolean has(Slot slot, String type) {
    return alwaysHas(slot) || FieldTypes.named(type).filter(it -> typeHas(it, slot)).isPresent();
  }

  static boolean isRecorded(String type) {
    return FieldTypes.named(type)
        .filter(named -> RecordedCovariate.class.isAssignableFrom(named.covariateClass()))
        .isPresent();
  }

  private static boolean typeHas(FieldType<?> type, Slot slot) {
    Class<?> covariate = type.covariateClass();
    boolean measured = Covariate.Quantity.class.isAssignableFrom(covariate);
    boolean copied = covariate.equals(Covariate.Baseline.class);
    if (slot.equals(UNIT)) {
      return measured || copied || covariate.equals(Covariate.Formula.class);
    }
    if (slot.equals(USUAL_LOW) || slot.equals(USUAL_HIGH)) {
      return measured;
    }
    if (slot.equals(LABELS)) {
      return copied || type.settings().contains(Setting.LEVELS);
    }
    return slot.equals(SHOW_IF)
        ? RecordedCovariate.class.isAssignableFrom(covariate)
        : type.settings().stream().map(Slot::of).anyMatch(slot::equals);
  }
}
