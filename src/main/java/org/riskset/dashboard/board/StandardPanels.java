package org.riskset.dashboard.board;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.Variable;
import org.riskset.language.Language;
import org.riskset.render.text.DefaultQuestions;

/**
 * The panels that follow from a cohort's definition.
 *
 * @param mapped the categories that have a map
 */
public record StandardPanels(Definition definition, List<String> mapped, Language language) {
  public static final String HEADLINES = "headlines";

  /** More groups than this cannot be told apart in a panel. */
  private static final int MOST_LEVELS = 50;

  private static final int MOST_CURVES = 12;

  /** The keys of the panels that a dashboard has until it is arranged. */
  List<String> defaults() {
    DefaultQuestions questions = new DefaultQuestions(definition);
    List<String> keys = new ArrayList<>(List.of(HEADLINES, "entries"));
    mapped.stream().limit(1).forEach(name -> keys.add("map:" + name));
    questions.denominators().stream().limit(1).forEach(name -> keys.add("entries:" + name));
    questions.care().ifPresent(name -> keys.add("census:" + name));
    questions.test().ifPresent(name -> keys.add("tally:" + name));
    keys.add("curve");
    if (definition.population().isEmpty()) {
      keys.add("outcomes");
    }
    keys.add("quality");
    return keys;
  }

  /** Every panel that can be added. */
  public List<Panel> all() {
    List<Panel> panels = new ArrayList<>();
    panels.add(panel(HEADLINES, Message.of("Headline figures"), Panel.Kind.HEADLINES, ""));
    if (definition.clock() == Clock.DATE) {
      addCounts(panels);
    }
    mapped.forEach(
        name ->
            panels.add(
                panel("map:" + name, Message.of("Map: %s", label(name)), Panel.Kind.MAP, name)));
    addCurves(panels);
    panels.add(panel("outcomes", Message.of("Outcomes"), Panel.Kind.ANALYSIS, "summary"));
    panels.add(panel("quality", Message.of("Data quality"), Panel.Kind.QUALITY, ""));
    return panels;
  }

  private void addCounts(List<Panel> panels) {
    boolean epidemic = !definition.population().isEmpty();
    Message title = epidemic ? Message.of("Epidemic curve") : Message.of("New patients");
    panels.add(panel("entries", title, Panel.Kind.COUNTS, ""));

    for (String name : withSite(categories(MOST_LEVELS))) {
      panels.add(counts("entries", Message.of("New patients, by %s", label(name)), "by", name));
    }
    for (String name : categories(MOST_CURVES)) {
      if (definition.covariates().slot(name) >= 0) {
        panels.add(
            counts("census", Message.of("%s: patients present", label(name)), "census", name));
        panels.add(counts("tally", Message.of("%s: values recorded", label(name)), "tally", name));
      }
    }
  }

  private void addCurves(List<Panel> panels) {
    DefaultQuestions questions = new DefaultQuestions(definition);
    panels.add(panel("curve", questions.curveTitle(), Panel.Kind.ANALYSIS, questions.curve()));
    for (String name : withSite(categories(MOST_CURVES))) {
      panels.add(
          panel(
              "curve:" + name,
              Message.of("%s, by %s", questions.curveTitle(), label(name)),
              Panel.Kind.ANALYSIS,
              questions.curve() + "?by=" + Arguments.encode(name)));
    }
  }

  private List<String> categories(int most) {
    return Variable.covariates(definition).stream()
        .filter(
            each ->
                each.levels() != null && each.levels().size() > 1 && each.levels().size() <= most)
        .map(Variable::name)
        .toList();
  }

  private static List<String> withSite(List<String> categories) {
    return Stream.concat(categories.stream(), Stream.of(Variable.SITE)).toList();
  }

  private String label(String category) {
    return new ResultLabels(definition, language).variable(category);
  }

  private Panel counts(String word, Message title, String parameter, String category) {
    return panel(
        word + ":" + category,
        title,
        Panel.Kind.COUNTS,
        "&" + parameter + "=" + Arguments.encode(category));
  }

  private Panel panel(String key, Message title, Panel.Kind kind, String subject) {
    return new Panel(key, language.say(title), kind, subject);
  }
}
