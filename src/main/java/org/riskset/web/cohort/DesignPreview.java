package org.riskset.web.cohort;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.protocol.VisitForm;
import org.riskset.cohort.timeline.Condition;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;

/** A valid definition as the staff would meet it: its forms, and a new patient's visits. */
public final class DesignPreview {
  /** A form with empty controls. */
  public record Sheet(String title, List<Field> fields) {}

  /** One repeat of a visit, with its dates in the page's language. */
  public record Window(String visit, String due, String opens, String closes, String form) {}

  private static final int REPEATS_SHOWN = 3;

  private final Definition definition;
  private final Protocol protocol;
  private final Language language;
  private final LocalDate today;

  DesignPreview(Definition definition, Language language, LocalDate today) {
    this.definition = definition;
    this.protocol = definition.protocol();
    this.language = language;
    this.today = today;
  }

  public String today() {
    return language.date(today);
  }

  public List<Sheet> sheets() {
    List<Sheet> sheets = new ArrayList<>();
    if (!protocol.identifiers().isEmpty()) {
      sheets.add(
          new Sheet(
              language.word("part identifiers"),
              protocol.identifiers().stream()
                  .map(identifier -> blank("preview-" + identifier.name(), identifier.title()))
                  .toList()));
    }
    List<VisitForm> forms = new ArrayList<>(protocol.forms());
    if (forms.isEmpty() || protocol.visits().stream().anyMatch(visit -> visit.form() == null)) {
      forms.add(everyField());
    }
    for (VisitForm form : forms) {
      String prefix = "preview" + sheets.size() + "-";
      sheets.add(
          new Sheet(
              form.title(),
              form.fields().stream()
                  .map(name -> control(prefix, name, form.required().contains(name)))
                  .toList()));
    }
    return sheets;
  }

  private VisitForm everyField() {
    return new VisitForm(
        language.say(Message.of("Every field")),
        null,
        definition.covariates().all().stream()
            .filter(RecordedCovariate.class::isInstance)
            .map(Covariate::name)
            .toList(),
        List.of());
  }

  private static Field blank(String name, String label) {
    return new Field(name, label, "text", List.of(), List.of(), "", "");
  }

  private Field control(String prefix, String name, boolean required) {
    RecordedCovariate covariate = definition.covariates().requireRecorded(name);
    Guidance guidance = protocol.guidanceOf(name);
    String label = title(name) + (guidance.unit() == null ? "" : " (" + guidance.unit() + ")");
    Field field = blank(prefix + name, label).hinted(hint(covariate, guidance, required));
    if (covariate instanceof Covariate.Choices choices) {
      return field.as("checks", choices(choices.levels(), guidance));
    }
    if (covariate instanceof Covariate.Category category) {
      return field.as("select", Choice.optional("", choices(category.levels(), guidance)));
    }
    return switch (covariate.control()) {
      case PROSE -> field.as("textarea");
      case DECIMAL -> field.as("decimal");
      default -> field;
    };
  }

  private static List<Choice> choices(Levels levels, Guidance guidance) {
    return levels.names().stream().map(name -> new Choice(name, guidance.labelOf(name))).toList();
  }

  private String title(String name) {
    Covariate covariate = definition.covariates().find(name);
    return covariate == null ? name : requireNonNullElse(covariate.label(), name);
  }

  private String hint(RecordedCovariate covariate, Guidance guidance, boolean required) {
    List<Message> parts = new ArrayList<>();
    if (required) {
      parts.add(Message.of("Required"));
    }
    if (covariate.control() == Control.DATE) {
      parts.add(Message.of("A date"));
    }
    if (guidance.help() != null) {
      parts.add(Message.of("%s", guidance.help()));
    }
    if (!guidance.usual().isEmpty()) {
      parts.add(Message.of("Usually %s to %s", guidance.usual().get(0), guidance.usual().get(1)));
    }
    guidance.showIf().forEach(text -> parts.add(Message.of("Asked only if %s", inWords(text))));
    return parts.stream()
        .map(language::say)
        .map(text -> text.matches("(?s).*[.?!]\\s*") ? text : text + ".")
        .collect(joining(" "));
  }

  private String inWords(String text) {
    Condition condition = Condition.parse(text);
    return String.join(
        " ",
        title(condition.variable()),
        condition.sign(),
        protocol.guidanceOf(condition.variable()).labelOf(condition.operand().strip()));
  }

  /** Lists by date the visits of a patient who enters today, with the first repeats of each. */
  public List<Window> windows() {
    record Due(Visit visit, long day) {}
    return protocol.visits().stream()
        .flatMap(
            visit ->
                IntStream.range(0, visit.every() == 0 ? 1 : REPEATS_SHOWN)
                    .mapToObj(repeat -> new Due(visit, visit.due(repeat))))
        .sorted(Comparator.comparingLong(Due::day))
        .map(due -> window(due.visit(), today.plusDays(due.day())))
        .toList();
  }

  private Window window(Visit visit, LocalDate due) {
    return new Window(
        visit.title(),
        language.date(due),
        language.date(due.minusDays(visit.before())),
        language.date(due.plusDays(visit.after())),
        protocol.form(visit.form()).orElseGet(this::everyField).title());
  }
}
