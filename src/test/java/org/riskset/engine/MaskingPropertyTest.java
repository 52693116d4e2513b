package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.analysis.Analysis;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;
import org.riskset.report.issue.EditionText;
import org.riskset.result.TableSource;

/**
 * Four cohorts differ only in a planted group of 1, 2, 3 or 4 patients. If a viewer gets the same
 * whole numbers from all four, then no sum or difference of them tells the group's counts.
 */
@QuarkusTest
class MaskingPropertyTest {
  private static final Pattern WHOLE_NUMBER = Pattern.compile("(?<![\\w.-])\\d+(?!\\w|\\.\\d)");
  private static final String DEFINITION =
      Ward.JSON.replace(
          "\"covariates\": [", "\"population\": [{\"size\": 1000}], \"covariates\": [");

  /** What an analysis needs in order to answer, by the first part of its name or by all of it. */
  private static final Map<String, String> NEEDS =
      Map.ofEntries(
          Map.entry("rates", "width=20"),
          Map.entry("life-table", "width=20"),
          Map.entry("cox", "terms=age"),
          Map.entry("fine-gray", "terms=age"),
          Map.entry("cure", "model=exponential"),
          Map.entry("beran", "covariate=age&at=60"),
          Map.entry("cox/incidence", "terms=age&profile=age=60&bootstrap=0"),
          Map.entry("cox/validation", "terms=age&times=30"),
          Map.entry("fine-gray/validation", "terms=age&times=30"),
          Map.entry("cox/prediction", "terms=age&profile=age=60"),
          Map.entry("fine-gray/prediction", "terms=age&profile=age=60"),
          Map.entry("parametric/prediction", "terms=age&profile=age=60"),
          Map.entry("cure/selection", "model=exponential&incidence=age"),
          Map.entry("semi-competing", "event=relapse"),
          Map.entry("cure/tests", ""));

  /** Thirty-seven on drug A. Contacts make up the same number of events in every cohort. */
  private static Client planted(int size) {
    Client cohort = Client.admin().create(DEFINITION);
    List<String> events = new ArrayList<>();
    for (int n = 0; n < 37; n++) {
      events.add(entry("a" + n, "A", 40 + n * 7 % 41));
      events.add(
          n % 3 == 0 ? Events.contact("a" + n, 20 + 2 * n) : Events.death("a" + n, 3 + 2 * n));
    }
    for (int n = 0; n < 4; n++) {
      events.add(n < size ? entry("b" + n, "B", 55 + 3 * n) : Events.contact("a0", 1 + n));
      events.add(n < size ? Events.death("b" + n, 12 + 10 * n) : Events.contact("a0", 5 + n));
    }
    cohort.append(events.toArray(String[]::new));
    return cohort;
  }

  private static String entry(String id, String drug, int age) {
    return Events.event(
        "entry", id, 0, "'covariates': {'drug': '%s', 'age': %s}".formatted(drug, age));
  }

  private static String question(Analysis analysis, String selection) {
    String needs =
        NEEDS.getOrDefault(
            analysis.name(), NEEDS.getOrDefault(analysis.name().split("/", -1)[0], ""));
    return analysis.name() + "?" + needs + "&" + selection;
  }

  private static List<String> wholeNumbers(Client cohort, String text) {
    String stable =
        text.replace(cohort.id(), "")
            .replaceAll("\\d\\d:\\d\\d(:[\\d.]+)?|(?<![.\\w])[0-9a-f]{12,}", "");
    return WHOLE_NUMBER.matcher(stable).results().map(found -> found.group()).toList();
  }

  /** A viewer's program and a viewer's browser. */
  private record Viewer(Client program, Surfer person) {
    static Viewer of(Client cohort) {
      Surfer person = new Surfer(cohort);
      person.signIn(cohort.addPerson("viewer"), Surfer.PASSWORD);
      return new Viewer(cohort.grant("viewer"), person);
    }

    /** The text of the answer in every format, or nothing if the question is refused. */
    Map<String, String> everyFormat(Analysis analysis, String question) throws IOException {
      Map<String, String> texts = new TreeMap<>();
      String path = "analyses/" + question;
      Client.Reply json = program.get(path);
      assertThat(json.status()).as(question).isIn(200, 403, 422);
      if (json.status() != 200) {
        return texts;
      }
      texts.put("json", json.text());
      texts.put("xlsx", EditionText.of(program.get(path + "&format=xlsx"), "xlsx"));
      texts.put("svg", withoutMarkup(program.get(path + "&format=svg").text()));
      for (TableSource table : analysis.tables()) {
        texts.put(table.name(), program.get(path + "&format=csv&table=" + table.name()).text());
      }
      Client.Reply page = person.get("/cohorts/" + program.id() + "/analyses/" + question);
      assertThat(page.status()).as(question).isEqualTo(200);
      texts.put("page", withoutMarkup(page.text()));
      return texts;
    }
  }

  private static String withoutMarkup(String markup) {
    return markup.replaceAll("(?s)<style.*?</style>|<[^>]*>", " ");
  }

  @Test
  void noAnswerTellsThePlantedGroupsSize() throws IOException {
    List<Viewer> viewers =
        IntStream.rangeClosed(1, 4).mapToObj(size -> Viewer.of(planted(size))).toList();
    Set<String> unanswered = new TreeSet<>();
    for (Analysis analysis : Catalogue.ALL) {
      int answers = 0;
      for (String selection : List.of("by=drug", "where=drug=B")) {
        answers += showsTheSameToAll(viewers, analysis, question(analysis, selection));
      }
      if (answers < 2 && !analysis.has(Analysis.Trait.PATIENT_LEVEL)) {
        unanswered.add(analysis.name());
      }
    }
    assertThat(unanswered).isEmpty();
    for (String terms :
        List.of("spline(age)&knots=3&frailty=patient", "age&varying=age&breaks=30")) {
      assertThat(showsTheSameToAll(viewers, Catalogue.named("cox"), "cox?by=drug&terms=" + terms))
          .isEqualTo(viewers.size());
    }
  }

  /** Checks the viewers' whole numbers against one another, and counts those who got an answer. */
  private static int showsTheSameToAll(List<Viewer> viewers, Analysis analysis, String question)
      throws IOException {
    int answers = 0;
    Map<String, List<String>> first = new HashMap<>();
    for (Viewer viewer : viewers) {
      Map<String, String> texts = viewer.everyFormat(analysis, question);
      answers += texts.isEmpty() ? 0 : 1;
      texts.forEach(
          (format, text) -> {
            List<String> numbers = wholeNumbers(viewer.program(), text);
            assertThat(numbers)
                .as("%s as %s: %s", question, format, text)
                .isEqualTo(first.computeIfAbsent(format, none -> numbers));
          });
    }
    return answers;
  }

  @Test
  void noEditionTellsItEither() throws IOException {
    Map<String, List<String>> first = new HashMap<>();
    for (int size = 1; size <= 4; size++) {
      Client cohort = planted(size);
      String sections =
          Stream.of(
                  "summary?",
                  "kaplan-meier?",
                  "rates?",
                  "log-rank?",
                  "surveillance?period=month&cutoff=2020-04-01&")
              .map(start -> "{'title': 'Section', 'analysis': '" + start + "by=drug'}")
              .collect(Collectors.joining(", "));
      cohort
          .post("reports", "{'id': 'r', 'title': 'Report', 'sections': [" + sections + "]}")
          .json(201);
      cohort.post("reports/r/editions", "").json(201);
      cohort.post("reports/r/editions", "").json(201);
      Client viewer = cohort.grant("viewer");
      for (String format : List.of("json", "html", "pdf", "docx", "xlsx")) {
        String text = EditionText.of(viewer.get("reports/r/editions/2?format=" + format), format);
        List<String> numbers = wholeNumbers(cohort, withoutMarkup(text));
        assertThat(numbers)
            .as("%s: %s", format, text)
            .contains("37")
            .isEqualTo(first.computeIfAbsent(format, none -> numbers));
      }
    }
  }

  /** A first page takes its figures from whichever analysis leads, so each must be tried there. */
  @Test
  void noFirstPageTellsIt() throws IOException {
    Map<String, List<String>> first = new HashMap<>();
    for (Client cohort : List.of(planted(1), planted(4))) {
      Client viewer = cohort.grant("viewer");
      for (Analysis analysis : Catalogue.ALL) {
        String id = analysis.name().replace('/', '-');
        cohort
            .post(
                "reports",
                "{'id': '%s', 'title': 'T', 'sections': [{'title': 'S', 'analysis': '%s'}]}"
                    .formatted(id, question(analysis, "by=drug&cutoff=2020-04-01")))
            .json(201);
        cohort.post("reports/" + id + "/editions", "").json(201);
        String text =
            EditionText.of(viewer.get("reports/" + id + "/editions/1?format=html"), "html");
        List<String> numbers = wholeNumbers(cohort, text);
        assertThat(numbers)
            .as("%s: %s", id, text)
            .isEqualTo(first.computeIfAbsent(id, none -> numbers));
      }
    }
  }
}
