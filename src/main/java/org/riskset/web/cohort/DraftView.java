package org.riskset.web.cohort;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.cohort.definition.FieldTypes;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/**
 * A draft's lists as the page draws them: a line for each item, which opens to show its controls.
 */
public final class DraftView {
  /** One of the definition's lists. */
  public record Section(
      String key, String title, String hint, String add, String fault, List<Row> rows) {}

  /**
   * One item of a list.
   *
   * @param id the start of its controls' names
   * @param gist its settings in a few words
   * @param chosen whether the button that was just pressed concerns it
   * @param fixed whether recorded events forbid removing it
   */
  public record Row(
      String id,
      String title,
      String name,
      String savedAs,
      String gist,
      boolean open,
      boolean chosen,
      boolean fixed,
      List<Control> controls) {}

  /**
   * A control of a row.
   *
   * @param types the field types that have it, separated by spaces, or nothing if all rows do
   */
  public record Control(Field field, String types, boolean shown, boolean wide) {}

  /** A field on a form. */
  public record Asked(String name, String title, boolean required) {}

  /** A problem of the summary, which says where it is. */
  public record Problem(String control, String text) {}

  private final Form form;
  private final Language language;
  private final Draft draft;
  private final DefinitionForm controls;
  private final String chosenRow;
  private final boolean hasPatients;

  DraftView(Form form, Language language, String chosenRow, boolean hasPatients) {
    this.form = form;
    this.language = language;
    this.chosenRow = chosenRow;
    this.hasPatients = hasPatients;
    draft = new Draft(form);
    controls = new DefinitionForm(form, language);
  }

  public boolean hasPatients() {
    return hasPatients;
  }

  public List<Section> sections() {
    return Stream.of(Part.values())
        .map(
            part ->
                new Section(
                    part.key(),
                    language.word("part " + part.key()),
                    language.word("hint " + part.key()),
                    language.word("add " + part.key()),
                    form.field(part.key(), "").fault(),
                    draft.rows(part).stream().map(row -> row(part, row)).toList()))
        .toList();
  }

  private Row row(Part part, String row) {
    boolean blank = draft.isBlank(part, row);
    boolean chosen = row.equals(chosenRow);
    boolean faulty = form.faults().stream().anyMatch(fault -> isIn(row, fault.field()));
    return new Row(
        row,
        title(part, row),
        draft.name(row),
        form.text(row + Draft.SAVED_AS),
        blank ? "" : gist(part, row),
        blank || chosen || faulty,
        chosen,
        hasPatients && form.has(row + Draft.SAVED_AS) && part != Part.FORMS && part != Part.VISITS,
        part.slots().stream().map(slot -> control(part, row, slot)).toList());
  }

  private static boolean isIn(String row, String control) {
    return control.matches(row + "\\D+");
  }

  private String title(Part part, String row) {
    return Stream.of(form.text(row + Part.LABEL.key()), draft.name(row))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse(language.word("new " + part.key()));
  }

  private String gist(Part part, String row) {
    return switch (part) {
      case IDENTIFIERS -> chosenWord(row, "kind");
      case COVARIATES -> chosenWord(row, "type");
      case OUTCOMES -> chosenWord(row, "terminal");
      case FORMS -> language.say(Message.of("Fields: %s", draft.fields(row).size()));
      case VISITS ->
          language.say(
              form.has(row + "every")
                  ? Message.of(
                      "Day %s, then every %s days",
                      form.text(row + "day"), form.text(row + "every"))
                  : Message.of("Day %s", form.text(row + "day")));
    };
  }

  private String chosenWord(String row, String key) {
    return form.has(row + key) ? language.word(key + " " + form.text(row + key)) : "";
  }

  private Control control(Part part, String row, Slot slot) {
    Field field = controls.control(slot.equals(Part.NAME) ? "row" : part.key(), row, slot);
    if (slot.equals(Part.VISIT_FORM)) {
      field =
          field.as(
              "select",
              Choice.optional(
                  language.say(Message.of("Every field")),
                  choices(Part.FORMS, draft.rows(Part.FORMS))));
    }
    String types =
        part.alwaysHas(slot)
            ? ""
            : FieldTypes.names().stream()
                .filter(type -> part.has(slot, type))
                .collect(joining(" "));
    return new Control(field, types, part.has(slot, type(row)), slot.key().equals("expression"));
  }

  private String type(String row) {
    return form.has(row + "type") ? form.text(row + "type") : FieldTypes.names().get(0);
  }

  private List<Choice> choices(Part part, List<String> rows) {
    return rows.stream()
        .filter(row -> !draft.name(row).isEmpty())
        .map(row -> new Choice(draft.name(row), title(part, row)))
        .toList();
  }

  /** Lists a form's fields in order. */
  public List<Asked> asked(String formRow) {
    List<Choice> known = choices(Part.COVARIATES, draft.rows(Part.COVARIATES));
    return draft.fields(formRow).stream()
        .map(
            name ->
                new Asked(
                    name,
                    known.stream()
                        .filter(choice -> choice.value().equals(name))
                        .map(Choice::label)
                        .findFirst()
                        .orElse(name),
                    form.all(formRow + Draft.REQUIRED).contains(name)))
        .toList();
  }

  /** Returns a box for each recorded field that a form does not ask for yet. */
  public Field more(String formRow) {
    List<String> present = draft.fields(formRow);
    List<String> rows =
        draft.rows(Part.COVARIATES).stream()
            .filter(row -> Part.isRecorded(type(row)) && !present.contains(draft.name(row)))
            .toList();
    return form.field(formRow + Draft.MORE, language.say(Message.of("Fields to add")))
        .as("checks", choices(Part.COVARIATES, rows));
  }

  /** Lists the errors, each after the titles of its row and its control. */
  public List<Problem> problems() {
    return form.faults().stream()
        .map(fault -> new Problem(fault.field(), place(fault.field()) + fault.text()))
        .toList();
  }

  private String place(String control) {
    for (Part part : Part.values()) {
      for (String row : draft.rows(part)) {
        if (isIn(row, control)) {
          return title(part, row)
              + part.slots().stream()
                  .filter(slot -> control.equals(row + slot.key()))
                  .map(slot -> " › " + control(part, row, slot).field().label())
                  .collect(joining())
              + ": ";
        }
      }
    }
    return Part.COHORT.stream()
        .filter(slot -> slot.key().equals(control))
        .map(slot -> controls.cohort(control).label() + ": ")
        .collect(joining());
  }
}
