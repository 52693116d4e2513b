package org.riskset.web.today;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.protocol.VisitForm;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.ward.TodayLists;
import org.riskset.web.entry.Input;
import org.riskset.web.entry.TimeInputs;
import org.riskset.web.entry.ValueInputs;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.staff.FormSaver;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;

/** The ward round's grid: a row for each patient, a column for each field, and one date. */
public final class RoundForm {
  /** A patient's controls. {@code who} is null if the caller can no longer read the patient. */
  public record Row(
      String name, String id, @Nullable PatientSummary who, Field seen, List<Cell> cells) {}

  /** One field of a row. It has no input if the field does not apply to the patient. */
  public record Cell(@Nullable Input input) {}

  private final Form form;
  private final Labels labels;
  private final List<String> fields;

  RoundForm(Form form, Labels labels) {
    this.form = form;
    this.labels = labels;
    Protocol protocol = labels.definition().protocol();
    form.suggest("form", protocol.forms().isEmpty() ? "" : protocol.forms().get(0).name());
    this.fields =
        protocol
            .form(form.text("form"))
            .map(VisitForm::fields)
            .orElse(ValueInputs.everyField(labels.definition()));
    times().suggestToday("at");
  }

  public TimeInputs times() {
    return new TimeInputs(form, labels);
  }

  public List<String> headings() {
    return fields.stream().map(labels::fieldWithUnit).toList();
  }

  public List<Field.Choice> forms() {
    return labels.definition().protocol().forms().stream()
        .map(own -> new Field.Choice(own.name(), own.title()))
        .toList();
  }

  /** Every level of every recorded category, as a condition such as {@code care=ward}. */
  public List<Field.Choice> groups() {
    List<Field.Choice> groups = new ArrayList<>();
    for (RecordedCovariate covariate : labels.definition().covariates().recorded()) {
      if (covariate instanceof Covariate.Category category) {
        String name = category.name();
        for (String level : category.levels().names()) {
          groups.add(
              new Field.Choice(
                  name + "=" + level,
                  labels.field(name) + ": " + labels.guidance(name).labelOf(level)));
        }
      }
    }
    return groups;
  }

  /** Tests whether a patient is now at the chosen site and in the chosen group. */
  Predicate<Timeline> selection() {
    String site = form.text("site");
    Predicate<Timeline> atSite = timeline -> site.isEmpty() || site.equals(timeline.currentSite());
    if (!form.has("where")) {
      return atSite;
    }
    Condition condition = Condition.parse(form.raw("where"));
    Variable variable = Variable.covariate(labels.definition(), condition.variable());
    DoublePredicate test = condition.test(variable);
    return atSite.and(
        timeline -> {
          double value = variable.value(timeline, timeline.segments() - 1);
          return !Double.isNaN(value) && test.test(value);
        });
  }

  /** What the names of a row's controls start with. It is also the name of its "seen" box. */
  static String rowName(int index) {
    return "row" + index;
  }

  private ValueInputs values(int index, @Nullable Timeline timeline) {
    return new ValueInputs(form, labels, rowName(index) + "-value-", fields, timeline);
  }

  Row row(int index, String id, @Nullable PatientSummary who, @Nullable Timeline timeline) {
    ValueInputs values = values(index, timeline);
    return new Row(
        rowName(index),
        id,
        who,
        form.field(rowName(index), ""),
        fields.stream()
            .map(field -> new Cell(values.ifItApplies(field, false).orElse(null)))
            .toList());
  }

  /** The ids of the rows that were sent, which are the rows that the user saw. */
  List<String> patients() {
    List<String> patients = form.all("patient");
    if (patients.size() > TodayLists.PAGE) {
      throw Refusal.tooLarge("A ward round has at most %s rows.", TodayLists.PAGE);
    }
    return patients;
  }

  /** Reads the rows that are not blank, and adds their faults to the form. */
  List<FormSaver.Part> read() {
    long at = times().required("at");
    long basedOn = requireNonNullElse(form.position("basedOn"), 0L);
    List<FormSaver.Part> parts = new ArrayList<>();
    List<String> patients = patients();
    for (int index = 0; index < patients.size(); index++) {
      Map<String, Value> values = values(index, null).read();
      if (!values.isEmpty() || form.has(rowName(index))) {
        Fact fact = values.isEmpty() ? new Fact.Contact(at) : new Fact.Change(at, values);
        parts.add(new FormSaver.Part(patients.get(index), List.of(Event.of(fact)), basedOn));
      }
    }
    if (parts.isEmpty() && !form.hasErrors()) {
      form.fault("", Message.of("Every row is blank, so there is nothing to save."));
    }
    return parts;
  }
}
