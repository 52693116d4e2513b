package org.riskset.intake.redcap;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.format.redcap.RedcapText;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.profile.Column;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.ProposalDraft;

/**
 * Adds what the instruments and the dictionary say to the covariates that a proposal has mapped.
 */
public final class MappedInstruments {
  private static final int MOST_FORMS = 100;

  private final ProposalDraft plan;

  /** Each covariate's column, or the first of its boxes, in the file's order. */
  private final Map<String, Column> covariates = new LinkedHashMap<>();

  public MappedInstruments(ProposalDraft plan) {
    this.plan = plan;
    plan.mapping.path("covariates").properties().stream()
        .map(
            named ->
                Map.entry(named.getKey(), plan.file.find(columnOf(named.getValue())).orElseThrow()))
        .sorted(Comparator.comparingInt(named -> named.getValue().index()))
        .forEach(named -> covariates.put(named.getKey(), named.getValue()));
  }

  private static String columnOf(JsonNode source) {
    return (source.isTextual()
            ? source
            : source.has("column")
                ? source.path("column")
                : source.path("columns").elements().next())
        .asText();
  }

  /** Writes the layout of visits: which columns date rows, and which covariates each dates. */
  public void writeDates(InstrumentDates dates) {
    plan.mapping.put("layout", Words.of(Mapping.Layout.VISITS));
    ArrayNode at = plan.mapping.putArray("at");
    for (Column date : dates.visitDates()) {
      at.add(date.name());
      plan.mapping.withObjectProperty("datedBy").putArray(date.name());
    }
    covariates.forEach(
        (name, column) -> {
          dates
              .dateOf(column)
              .ifPresent(
                  date ->
                      plan.mapping
                          .withObjectProperty("datedBy")
                          .withArrayProperty(date.name())
                          .add(name));
          if (!dates.isDated(column)) {
            plan.mapping.withArrayProperty("atEntry").add(name);
          }
        });
    if (plan.status != null) {
      dates.dateOf(plan.status).ifPresent(this::dateStatus);
    }
  }

  /** A status that the last visit was to date takes the date of its own instrument. */
  private void dateStatus(Column date) {
    Column visit = plan.rowTime;
    if (visit != null && plan.ends.contains(visit)) {
      plan.mapping.withObjectProperty("status").remove("lastRow");
      ArrayNode ends = plan.mapping.putArray("end");
      plan.ends.forEach(end -> ends.add(end.equals(visit) ? date.name() : end.name()));
    }
  }

  /** Gives a new cohort the dictionary's ranges and notes, and a form for each instrument. */
  public void describe(RedcapProject project, List<Instrument> instruments) {
    List<String> beyond = new ArrayList<>();
    covariates.forEach(
        (name, column) ->
            project
                .field(column)
                .ifPresent(
                    field -> {
                      ObjectNode covariate = plan.cohort.covariate(name);
                      String note =
                          RedcapText.withoutPiping(
                              RedcapText.plain(field.note()),
                              piped -> piped.contains("_") || plan.file.find(piped).isPresent());
                      if (!note.isBlank() && note.length() <= Text.LONGEST_PROSE) {
                        covariate.put("help", note);
                      }
                      if (covariate.path("type").asText().equals("number")
                          && !limit(covariate, field, column)) {
                        beyond.add(column.name());
                      }
                    }));
    if (!beyond.isEmpty()) {
      plan.notes.add(
          Message.of(
              "Fields with values outside the dictionary's range, which is therefore not enforced: %s.",
              RedcapProject.listed(beyond)));
    }
    instruments.stream()
        .filter(instrument -> covariates.values().stream().anyMatch(instrument::has))
        .limit(MOST_FORMS)
        .forEach(instrument -> addForm(project, instrument));
  }

  /**
   * REDCap only warns of a value outside the range. If the file has one, the range becomes the
   * usual range, which raises a query and loses no patient. Returns whether the file keeps to the
   * range.
   */
  private static boolean limit(ObjectNode covariate, DictionaryField field, Column column) {
    double least = field.least();
    double most = field.most();
    boolean kept = least <= most && column.isWithin(least, most);
    if (kept && Double.isFinite(least)) {
      covariate.put("min", least);
    }
    if (kept && Double.isFinite(most)) {
      covariate.put("max", most);
    }
    if (!kept && least <= most && Double.isFinite(most - least)) {
      covariate.putArray("usual").add(least).add(most);
    }
    return kept;
  }

  /** A field that branching logic may hide is not required, since the logic is not carried over. */
  private void addForm(RedcapProject project, Instrument instrument) {
    List<String> fields =
        covariates.keySet().stream()
            .filter(name -> instrument.has(requireNonNull(covariates.get(name))))
            .toList();
    List<String> required =
        fields.stream()
            .filter(
                name ->
                    project
                        .field(requireNonNull(covariates.get(name)))
                        .filter(field -> field.required() && field.branching().isEmpty())
                        .isPresent())
            .toList();
    plan.cohort.addForm(
        instrument.name().matches("\\w{1,63}")
            ? instrument.name()
            : CohortPlan.nameFor(instrument.name()),
        instrument.label(),
        fields,
        required);
  }
}
