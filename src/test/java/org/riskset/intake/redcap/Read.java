package org.riskset.intake.redcap;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.riskset.base.Numbers;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.History;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFactsReader;
import org.riskset.intake.read.MappedFile;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.TrialImport;
import org.riskset.json.Json;

/**
 * What a mapping reads from a file, with no database.
 *
 * @param facts one line for each fact, in order of patient and time
 */
record Read(List<String> facts, List<String> problems, String notes) {
  /** Single quotes stand for double ones. */
  static JsonNode json(String text) {
    return Json.parse(text.replace('\'', '"'));
  }

  static Path fixture(String name) {
    return Path.of("src/test/resources/redcap", name);
  }

  static Path save(Path folder, String text) {
    try {
      return Files.writeString(Files.createTempFile(folder, "file", ".csv"), text);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** {@code answers} alternates questions and their answers. */
  static Preview preview(Path file, Path dictionary, String... answers) {
    Map<String, String> given = new HashMap<>();
    for (int i = 0; i < answers.length; i += 2) {
      given.put(answers[i], answers[i + 1]);
    }
    Preview preview =
        Preview.forNewCohort(
            file, "file", dictionary, new CohortPlan("export.csv"), Json.object(), given);
    preview.interview().checkAnswers();
    return preview;
  }

  static List<String> questions(Preview preview) {
    return preview.json().get("questions").findValuesAsText("id");
  }

  static Read of(Path file, Preview preview) {
    assertThat(questions(preview)).isEmpty();
    return of(file, preview.mapping(), preview.definition());
  }

  static Read of(Path path, JsonNode mapping, Definition definition) {
    MappedFile file = new MappedFile(path, Mapping.read(mapping), definition, new Progress());
    List<String> facts = new ArrayList<>();
    file.forEachPatient(
        rows ->
            FileFactsReader.read(file.binding, rows.patient(), rows.lines(), History.EMPTY)
                .facts
                .stream()
                .map(FileFacts.Stated::fact)
                .sorted(Comparator.comparingLong(Fact::at))
                .forEach(fact -> facts.add(rows.patient() + " " + text(fact, definition))),
        problems -> {});
    ImportReport report = TrialImport.run(path, "", ImportMapping.read(mapping), definition);
    return new Read(
        facts,
        report.problems().causes().stream()
            .flatMap(cause -> cause.examples().stream())
            .map(problem -> problem.row() + " " + problem.column() + ": " + problem.message())
            .toList(),
        report.notes().toString());
  }

  private static String text(Fact fact, Definition definition) {
    StringJoiner text = new StringJoiner(" ");
    text.add(
        definition.clock() == Clock.DATE
            ? "" + Ticks.toDate(fact.at())
            : "" + fact.at() / Ticks.of(1.0));
    text.add(fact instanceof Fact.Outcome outcome ? outcome.outcome() : Words.of(fact.type()));
    if (fact.site() != null) {
      text.add("@" + fact.site());
    }
    new TreeMap<>(fact.covariates()).forEach((name, value) -> text.add(name + "=" + text(value)));
    return text.toString();
  }

  private static String text(Value value) {
    if (value instanceof Value.Amount amount) {
      return Numbers.text(amount.value());
    }
    return value instanceof Value.Choices choices ? choices.text() : ((Value.Level) value).name();
  }

  List<String> of(String patient) {
    return facts.stream()
        .filter(fact -> fact.startsWith(patient + " "))
        .map(fact -> fact.substring(patient.length() + 1))
        .toList();
  }
}
