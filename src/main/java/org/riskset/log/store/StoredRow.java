package org.riskset.log.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.db.BulkInsert;
import org.riskset.db.Sql;
import org.riskset.json.EventJson;
import org.riskset.json.Json;

/**
 * A row of the {@code patient_row} table: a segment of a timeline, before any endpoint or cutoff is
 * chosen. Times are in the cohort's unit since the origin.
 *
 * @param outcomes the names of the outcomes at its stop, joined by commas
 * @param open whether passive follow-up extends it to the cutoff; only then may it have zero length
 */
public record StoredRow(
    int patient,
    double start,
    double stop,
    @Nullable String outcomes,
    boolean open,
    @Nullable LocalDate origin,
    @Nullable String site,
    String covariates) {

  public static final String COLUMNS =
      "patient, start, stop, outcomes, open, origin, site, covariates";

  public static StoredRow read(ResultSet row) throws SQLException {
    return new StoredRow(
        row.getInt(1),
        row.getDouble(2),
        row.getDouble(3),
        row.getString(4),
        row.getBoolean(5),
        row.getObject(6, LocalDate.class),
        row.getString(7),
        row.getString(8));
  }

  public static void delete(Sql sql, int cohort, int[] patients) {
    if (patients.length > 0) {
      sql.queue("delete from patient_row where cohort = ? and patient = any(?)", cohort, patients);
    }
  }

  public void addTo(BulkInsert copy, int cohort) {
    copy.add(cohort, patient, start, stop, outcomes, open, origin, site, covariates);
  }

  /** Makes the rows of one definition. */
  public static final class Maker {
    private final Definition definition;
    private final List<Variable> variables;

    public Maker(Definition definition) {
      this.definition = definition;
      this.variables = Variable.covariates(definition);
    }

    public List<StoredRow> rows(int patient, @Nullable Timeline timeline) {
      List<StoredRow> rows = new ArrayList<>();
      for (int segment = 0; timeline != null && segment < timeline.segments(); segment++) {
        boolean open =
            definition.followUp() == Definition.FollowUp.PASSIVE
                && timeline.isOpen()
                && segment == timeline.segments() - 1;
        if (open || timeline.start(segment) < timeline.stop(segment)) {
          rows.add(row(patient, timeline, segment, open));
        }
      }
      return rows;
    }

    private StoredRow row(int patient, Timeline timeline, int segment, boolean open) {
      ObjectNode values = Json.object();
      for (Variable variable : variables) {
        values.set(
            variable.name(), EventJson.value(variable.decode(variable.value(timeline, segment))));
      }
      int outcomes = timeline.outcomes(segment);
      return new StoredRow(
          patient,
          definition.span(timeline.start(segment) - timeline.origin(), definition.unit()),
          definition.span(timeline.stop(segment) - timeline.origin(), definition.unit()),
          outcomes == 0 ? null : String.join(",", Endpoint.names(definition, outcomes)),
          open,
          definition.clock() == Clock.DATE ? Ticks.toDate(timeline.origin()) : null,
          timeline.site(segment),
          values.toString());
    }
  }
}
