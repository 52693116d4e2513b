package org.riskset.render.r;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.riskset.Client;
import org.riskset.Rscript;
import org.riskset.Surfer;
import org.riskset.analysis.Analysis;
import org.riskset.api.Events;
import org.riskset.api.ReferenceTest;
import org.riskset.cohort.Ward;
import org.riskset.engine.Catalogue;
import org.riskset.json.Json;
import org.riskset.render.Relapses;

/**
 * Follows an analysis page's two links, runs the script in R, and holds the page's figures to it.
 */
@QuarkusTest
class RScriptTest {
  private static final List<String[]> QUESTIONS =
      Client.resource("r-questions.txt")
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(line -> line.split(" +", 2))
          .toList();

  private static final int PROCESSES = 2;

  private final Map<String, Client> cohorts = new HashMap<>();
  private final Map<String, Surfer> analysts = new HashMap<>();

  private record Run(Path folder, String name, JsonNode answer, boolean resampled) {}

  @Test
  void everyAnalysisIsAsked() {
    assertThat(QUESTIONS.stream().map(question -> question[1].split("\\?", 2)[0]))
        .containsAll(Catalogue.ALL.stream().map(Analysis::name).toList());
  }

  @Test
  void datedRecordsKeepToTheReadersSitesAndPseudonyms() {
    Client cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        Events.event("entry", "MRN-1", 0, "'site': 'porto', 'covariates': {'drug': 'B'}"),
        Events.death("MRN-1", 3),
        Events.event("entry", "MRN-2", 1, "'site': 'braga'"));
    String user =
        "{'name': 'dates-%s', 'password': '%s', 'role': 'analyst', 'cohorts': ['%1$s'], 'sites': ['porto']}";
    cohort.post("/api/v1/users", user.formatted(cohort.id(), Surfer.PASSWORD)).json(201);
    Surfer analyst = new Surfer(cohort);
    analyst.signIn("dates-" + cohort.id(), Surfer.PASSWORD);
    String file = analyst.get("/cohorts/" + cohort.id() + "/dates.csv?by=site&census=drug").text();
    assertThat(file).doesNotContain("MRN");
    assertThat(file.lines().map(line -> line.split(",", 2)[1]))
        .containsExactly(
            "record.date,record.kind,record.value,site",
            "2020-01-01,entry,,porto",
            "2020-01-01,start,B,porto",
            "2020-01-04,outcome,death,porto",
            "2020-01-04,event,,porto",
            "2020-01-04,stop,B,porto");
  }

  @TestFactory
  Stream<DynamicTest> givesThePagesFigures() throws Exception {
    Rscript.assumeInstalled();
    Path all = Files.createTempDirectory(Path.of("target"), "r-").toAbsolutePath();
    List<Run> runs = new ArrayList<>();
    for (String[] question : QUESTIONS) {
      runs.add(
          download(Files.createDirectory(all.resolve("" + runs.size())), question[0], question[1]));
    }
    runInR(all, runs);
    return runs.stream().map(run -> DynamicTest.dynamicTest(run.name(), () -> check(run)));
  }

  private Run download(Path folder, String name, String question) throws IOException {
    Client cohort =
        cohorts.computeIfAbsent(
            name,
            absent ->
                switch (name) {
                  case "awkward" -> AwkwardCohort.create();
                  case "relapses" -> Relapses.create();
                  default -> ReferenceTest.cohort(name);
                });
    Surfer analyst =
        analysts.computeIfAbsent(
            name,
            absent -> {
              Surfer surfer = new Surfer(cohort);
              surfer.signIn(cohort.addPerson("analyst"), Surfer.PASSWORD);
              return surfer;
            });
    String path = "/cohorts/" + cohort.id() + "/analyses/" + question;
    JsonNode answer =
        cohorts
            .computeIfAbsent(name + " token", absent -> cohort.grant("analyst"))
            .read("/api/v1" + path);
    String page = analyst.get(path).text();
    for (String label : List.of("Download the data", "Download the script")) {
      Matcher link = Pattern.compile("href=\"([^\"]+)\">" + label).matcher(page);
      assertThat(link.find()).as(question).isTrue();
      Client.Reply file = analyst.get(link.group(1).replace("&amp;", "&"));
      assertThat(file.status()).as(question).isEqualTo(200);
      Files.write(
          folder.resolve(file.header("Content-Disposition").split("\"", -1)[1]),
          file.response().body());
    }
    return new Run(folder, name + " " + question, answer, page.contains("agree only roughly"));
  }

  private static void runInR(Path all, List<Run> runs) throws Exception {
    List<Process> processes = new ArrayList<>();
    for (int part = 0; part < PROCESSES; part++) {
      ProcessBuilder r = new ProcessBuilder("Rscript", "src/test/r/run-scripts.R");
      IntStream.iterate(part, i -> i < runs.size(), i -> i + PROCESSES)
          .forEach(i -> r.command().add(runs.get(i).folder().toString()));
      r.environment().put("LC_ALL", "C.UTF-8");
      processes.add(
          r.redirectErrorStream(true).redirectOutput(all.resolve(part + ".log").toFile()).start());
    }
    try {
      for (Process process : processes) {
        assertThat(process.waitFor(10, TimeUnit.MINUTES) && process.exitValue() == 0)
            .as("R's logs are in %s", all)
            .isTrue();
      }
    } finally {
      processes.forEach(Process::destroy);
    }
  }

  private static void check(Run run) throws IOException {
    JsonNode result = Json.parse(Files.readAllBytes(run.folder().resolve("result.json")));
    String where = run.name() + " in " + run.folder();
    assertThat(result.path("error").asText()).as(where).isEmpty();
    // These likelihoods are differentiated numerically in R.
    double tolerance = run.name().matches("\\w+ (parametric|cure).*") ? 1e-5 : 1e-6;
    Agreement agreement = new Agreement(run.answer(), result, tolerance, run.resampled());
    assertThat(agreement.faults()).as(where).isEmpty();
    assertThat(agreement.compared()).as(where).isGreaterThan(2);
  }
}
