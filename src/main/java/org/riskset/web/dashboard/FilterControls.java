package org.riskset.web.dashboard;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;
import org.riskset.dashboard.board.Filters;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;

/** The menus and fields of a dashboard's bar of filters. */
public final class FilterControls {
  /** A category's levels, as conditions to choose from. */
  public record Category(String label, List<Field.Choice> levels) {}

  /** One menu of conditions. */
  public record Menu(String id, String label, String chosen) {}

  private final Form form;
  private final FilterBar bar;
  private final ResultLabels labels;
  private final Language language;
  private final boolean everySite;

  FilterControls(Form form, FilterBar bar, ResultLabels labels, boolean everySite) {
    this.form = form;
    this.bar = bar;
    this.labels = labels;
    this.language = labels.language();
    this.everySite = everySite;
  }

  /** Whether one of the filters that are folded away is in use. */
  public boolean isUnfolded() {
    return Stream.of("from", "to", "per", "asOf").anyMatch(form::has);
  }

  /** The menus that are always in view, before the conditions. */
  public List<Field> main() {
    List<Field> fields = new ArrayList<>();
    if (bar.hasDates()) {
      Message none =
          form.has("from") || form.has("to")
              ? Message.of("The dates below")
              : Message.of("All time");
      fields.add(
          menu(
              "period",
              Message.of("Period"),
              none,
              FilterBar.RECENT.stream()
                  .map(each -> new Field.Choice(each.word(), language.say(each.label())))));
    }
    if (!bar.sites().isEmpty() || form.has("site")) {
      Message all = everySite ? Message.of("All sites") : Message.of("All my sites");
      fields.add(menu("site", Message.of("Site"), all, bar.sites().stream().map(Field.Choice::of)));
    }
    return fields;
  }

  public List<Field> more() {
    Field asOf =
        field("asOf", Message.of("As recorded by the end of"))
            .as(bar.isPosition() ? "text" : "date");
    return bar.hasDates()
        ? List.of(
            field("from", Message.of("First day")).as("date"),
            field("to", Message.of("Last day")).as("date"),
            menu(
                "per",
                Message.of("Count by"),
                Message.of("What suits the cohort"),
                Field.Choice.words(language, FilterBar.PACES.stream().map(Words::of).toList())
                    .stream()),
            asOf)
        : List.of(asOf);
  }

  private Field field(String name, Message label) {
    return form.field(name, language.say(label));
  }

  private Field menu(String name, Message label, Message none, Stream<Field.Choice> choices) {
    return field(name, label)
        .as("select", Field.Choice.optional(language.say(none), choices.toList()));
  }

  /** A menu for each condition in use, and one for another. */
  public List<Menu> menus() {
    List<String> chosen =
        Stream.concat(bar.where().stream(), Stream.of(""))
            .limit(FilterBar.MOST_CONDITIONS)
            .toList();
    return categories().isEmpty()
        ? List.of()
        : IntStream.range(0, chosen.size())
            .mapToObj(
                index ->
                    new Menu(
                        "where-" + index,
                        language.say(index == 0 ? Message.of("Patients") : Message.of("And")),
                        chosen.get(index)))
            .toList();
  }

  /**
   * Every category's levels, and then any other condition that the address has, such as age>=50.
   */
  public List<Category> categories() {
    List<Category> categories = new ArrayList<>();
    Set<String> others = new LinkedHashSet<>(bar.where());
    for (Variable variable : Variable.covariates(labels.definition())) {
      if (variable.levels() != null) {
        List<Field.Choice> levels =
            variable.levels().names().stream()
                .map(
                    level ->
                        new Field.Choice(
                            Filters.write(new Condition(variable.name(), "=", level)),
                            labels.group(Map.of(variable.name(), level))))
                .toList();
        levels.forEach(choice -> others.remove(choice.value()));
        categories.add(new Category(labels.variable(variable.name()), levels));
      }
    }
    if (!others.isEmpty()) {
      categories.add(
          new Category(
              language.say(Message.of("Other conditions")),
              others.stream().map(Field.Choice::of).toList()));
    }
    return categories;
  }
}
