package org.riskset.web.entry;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.web.shared.Form;
import org.riskset.web.staff.Labels;

/**
 * The controls for one patient's values.
 *
 * @param prefix what the controls' names start with
 * @param offered the names of the fields that the page has
 * @param timeline the patient's values so far, which decide the fields that apply
 */
public record ValueInputs(
    Form form, Labels labels, String prefix, List<String> offered, @Nullable Timeline timeline) {
  public static List<String> everyField(Definition definition) {
    return definition.covariates().recorded().stream().map(Covariate::name).toList();
  }

  private CovariateInput control(String field) {
    return new CovariateInput(
        prefix + field, labels.definition().covariates().requireRecorded(field), labels);
  }

  /** Returns a field's control whatever its conditions. */
  Input always(String field) {
    return control(field).input(form, false, List.of());
  }

  /**
   * Returns a field's control, unless a value that this page cannot change rules the field out. A
   * condition on a formula of the page's own fields is left to the check on saving.
   */
  public Optional<Input> ifItApplies(String field, boolean required) {
    List<ShowRule> rules = new ArrayList<>();
    for (String text : labels.guidance(field).showIf()) {
      Condition condition = Condition.parse(text);
      Covariate tested = labels.definition().covariates().find(condition.variable());
      if (!canChange(condition.variable())) {
        if (!holdsNow(condition) && !form.has(prefix + field)) {
          return Optional.empty();
        }
      } else if (tested instanceof RecordedCovariate || tested instanceof Covariate.Ticked) {
        rules.add(
            ShowRule.of(
                condition, labels.definition(), name -> prefix + name, holdsNow(condition)));
      }
    }
    return Optional.of(control(field).input(form, required, rules));
  }

  private boolean canChange(String name) {
    return labels.definition().covariates().find(name) instanceof Covariate.Derived derived
        ? derived.inputs().stream().anyMatch(this::canChange)
        : offered.contains(name);
  }

  /** A condition on an unknown value holds. */
  private boolean holdsNow(Condition condition) {
    Variable variable = Variable.covariate(labels.definition(), condition.variable());
    double value =
        timeline == null ? Double.NaN : variable.value(timeline, timeline.segments() - 1);
    return Double.isNaN(value) || condition.test(variable).test(value);
  }

  void fill(Map<String, Value> values) {
    values.forEach((field, value) -> control(field).fill(form, value));
  }

  /** Reads the controls that are not blank, and adds their faults to the form. */
  public Map<String, Value> read() {
    Map<String, Value> values = new LinkedHashMap<>();
    for (String field : offered) {
      CovariateInput control = control(field);
      if (form.has(control.name())) {
        form.attempt(control.name(), () -> values.put(field, control.read(form)));
      }
    }
    return values;
  }
}
