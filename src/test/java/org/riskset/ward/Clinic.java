package org.riskset.ward;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.cohort.time.Ticks;

/** A cohort with every kind of field, identifiers, a form and visits. Its people are invented. */
public final class Clinic {
  public static final String JSON =
      """
      {'identifiers': [{'name': 'fullName', 'kind': 'name'}, {'name': 'cpf', 'kind': 'cpf', 'unique': true},
         {'name': 'phone', 'kind': 'phone'}],
       'covariates': [
         {'name': 'drug', 'type': 'category', 'levels': ['A', 'B']},
         {'name': 'weight', 'type': 'number', 'unit': 'kg', 'min': 1, 'max': 400, 'usual': [35, 150], 'help': 'Without shoes'},
         {'name': 'height', 'type': 'number', 'unit': 'cm'},
         {'name': 'bmi', 'type': 'formula', 'expression': 'weight / (height / 100) ^ 2'},
         {'name': 'sex', 'type': 'category', 'levels': ['F', 'M'], 'labels': {'F': 'Female', 'M': 'Male'}},
         {'name': 'pregnant', 'type': 'category', 'levels': ['no', 'yes'], 'showIf': ['sex=F']},
         {'name': 'symptoms', 'type': 'choices', 'levels': ['fever', 'cough']},
         {'name': 'biopsied', 'type': 'date'}, {'name': 'remarks', 'type': 'text'}],
       'outcomes': [{'name': 'death', 'terminal': true}, {'name': 'relapse', 'terminal': false}],
       'forms': [{'name': 'review', 'label': 'Review', 'fields': ['weight', 'pregnant', 'symptoms', 'remarks'], 'required': ['weight', 'pregnant']}],
       'visits': [{'name': 'month1', 'day': 30, 'before': 3, 'after': 7, 'form': 'review'},
         {'name': 'yearly', 'day': 365, 'every': 365, 'before': 30, 'after': 30, 'form': 'review'}]}
      """;

  private Clinic() {}

  public static Client create() {
    return Client.admin().create(JSON);
  }

  /** An entry with a name, and any other identifiers, such as {@code , 'cpf': '…'}. */
  public static String named(String patient, int day, String site, String name, String more) {
    return Events.event(
        "entry",
        patient,
        day,
        "'site': '%s', 'identifiers': {'fullName': '%s'%s}".formatted(site, name, more));
  }

  public static String change(String patient, int day, String covariates) {
    return Events.event("change", patient, day, "'covariates': {" + covariates + "}");
  }

  public static String date(int day) {
    return Ticks.toDate(Ward.day(day)).toString();
  }

  public static List<String> found(Client cohort, String text) {
    return cohort
        .read("patients?search=" + URLEncoder.encode(text, StandardCharsets.UTF_8))
        .get("patients")
        .findValuesAsText("patient");
  }
}
