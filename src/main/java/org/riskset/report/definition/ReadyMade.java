package org.riskset.report.definition;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.language.Language;
import org.riskset.render.text.DefaultQuestions;

/** Report templates, whose sections follow from a cohort's definition alone. */
public enum ReadyMade {
  COHORT,
  BULLETIN;

  public Message title() {
    return this == COHORT ? Message.of("Cohort report") : Message.of("Surveillance bulletin");
  }

  public boolean suits(Definition definition) {
    return this == COHORT || definition.clock() == Clock.DATE;
  }

  List<Section> sections(Definition definition, Language language) {
    if (!suits(definition)) {
      throw Refusal.invalid(
          "A bulletin counts by calendar period, so it needs a cohort with dates.");
    }
    Outline outline = new Outline(new ResultLabels(definition, language), new ArrayList<>());
    if (this == COHORT) {
      cohort(new DefaultQuestions(definition), outline);
    } else {
      bulletin(new DefaultQuestions(definition), outline);
    }
    return outline.sections();
  }

  private record Outline(ResultLabels labels, List<Section> sections) {
    /** A label may be as long as a title, which must also hold the words around it. */
    String label(String name) {
      String label = labels.variable(name);
      return label.length() <= Text.LONGEST_LINE / 2 ? label : name;
    }

    void add(Message title, String analysis, String... show) {
      sections.add(new Section(labels.language().say(title), analysis, List.of(show)));
    }
  }

  private static void cohort(DefaultQuestions defaults, Outline outline) {
    outline.add(Message.of("Flow of patients"), "summary", Section.CHART);
    if (!defaults.definition().covariates().all().isEmpty()) {
      outline.add(Message.of("Patients at entry"), "baseline-table");
    }
    outline.add(Message.of("Follow-up and outcomes"), "summary", "followUp", "outcomes");
    // Only Kaplan-Meier shows the table of groups, because its medians are not in the chart.
    String[] parts =
        Stream.of(Section.READING, Section.CHART, "table", "groups")
            .limit(defaults.hasCompetingRisks() ? 3 : 4)
            .toArray(String[]::new);
    outline.add(defaults.curveTitle(), defaults.curve(), parts);
    Optional<String> group =
        defaults.terms().stream().filter(defaults.categories()::contains).findFirst();
    group.ifPresent(
        name ->
            outline.add(
                Message.of("%s by %s", defaults.curveTitle(), outline.label(name)),
                defaults.curve() + "?by=" + name,
                parts));
    outline.add(
        Message.of("Person-time rates"), "rates" + group.map(name -> "?by=" + name).orElse(""));
    if (!defaults.terms().isEmpty()) {
      String terms = "?terms=" + String.join(",", defaults.terms());
      outline.add(Message.of("Cox regression"), "cox" + terms);
      outline.add(
          Message.of("Cox: test of proportional hazards"),
          "cox/proportionality" + terms,
          Section.READING,
          "terms",
          "test");
    }
  }

  private static void bulletin(DefaultQuestions defaults, Outline outline) {
    String counted =
        Stream.concat(
                defaults.care().map(name -> "census=" + name).stream(),
                defaults.test().map(name -> "tally=" + name).stream())
            .collect(Collectors.joining("&"));
    outline.add(
        Message.of("The last five weeks"),
        counted.isEmpty() ? "surveillance" : "surveillance?" + counted,
        Section.READING,
        Section.RECENT);
    outline.add(Message.of("Epidemic curve"), defaults.epidemicCurve(), Section.CHART);
    for (String name : defaults.breakdowns()) {
      outline.add(
          defaults.denominators().contains(name)
              ? Message.of("Incidence by %s", outline.label(name))
              : Message.of("Entries by %s", outline.label(name)),
          "surveillance?by=" + name,
          Section.CHART,
          Section.RECENT);
    }
  }
}
