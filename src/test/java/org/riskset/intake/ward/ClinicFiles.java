package org.riskset.intake.ward;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.stream.Collectors;
import org.riskset.Client;
import org.riskset.ward.Clinic;

/** Sends files to a {@link Clinic}, and reads what they left. The people are invented. */
final class ClinicFiles {
  static final String CPF = "123.456.789-09";
  static final String OTHER_CPF = "012.345.678-90";

  final Client cohort = Clinic.create();

  /** A mapping of the patients layout, with the columns id, in and out and these further keys. */
  static String patients(String keys) {
    return "{'layout': 'patients', 'patient': 'id', 'entry': 'in', 'end': 'out', " + keys + "}";
  }

  JsonNode send(String query, String file, String mapping, int status) {
    return cohort.upload("imports" + query, file, mapping).json(status);
  }

  @CanIgnoreReturnValue
  JsonNode store(String file, String mapping) {
    return send("", file, mapping, 200);
  }

  static List<String> problems(JsonNode report) {
    return report
        .get("problems")
        .valueStream()
        .map(
            problem ->
                problem.get("row")
                    + " "
                    + problem.get("column").asText()
                    + " "
                    + problem.get("reason").asText())
        .toList();
  }

  static String notes(JsonNode report) {
    return report.get("notes").toString();
  }

  String identifiers(String patient) {
    return cohort.read("patients/" + patient).path("identifiers").properties().stream()
        .map(field -> field.getKey() + "=" + field.getValue().asText())
        .sorted()
        .collect(Collectors.joining(", "));
  }

  List<String> sites() {
    return cohort
        .read("rows")
        .get("rows")
        .valueStream()
        .map(
            row ->
                "%s %s-%s %s"
                    .formatted(
                        row.get("patient").asText(),
                        row.get("start"),
                        row.get("stop"),
                        row.get("site").asText()))
        .toList();
  }

  void rename(String id, String to) {
    cohort
        .post("patients/" + id + "/renaming", "{'to': '" + to + "', 'reason': 'mistyped'}")
        .json(200);
  }

  void merge(String id, String into) {
    cohort
        .post("patients/" + id + "/merger", "{'into': '" + into + "', 'reason': 'one person'}")
        .json(200);
  }

  JsonNode retract(int number, int status) {
    return cohort
        .post("imports/" + number + "/retraction", "{'reason': 'wrong file'}")
        .json(status);
  }
}
