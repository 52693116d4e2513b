package org.riskset.web.cohort;

import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/** The controls for a definition's values, with their labels and hints. */
public final class DefinitionForm {
  private final Form form;
  private final Language language;

  public DefinitionForm(Form form, Language language) {
    this.form = form;
    this.language = language;
  }

  /** Returns the control for one of the cohort's own values. */
  public Field cohort(String key) {
    return control(
        "cohort",
        "",
        Part.COHORT.stream().filter(s -> s.key().equals(key)).findAny().orElseThrow());
  }

  /**
   * Returns a slot's control. Its label is the word {@code field SCOPE KEY}, or else {@code field
   * KEY}. Its hint, if it has one, is the word {@code hint SCOPE KEY}.
   */
  Field control(String scope, String row, Slot slot) {
    String key = slot.key();
    Field field =
        form.field(row + key, word("field " + scope + " " + key, language.word("field " + key)))
            .hinted(word("hint " + scope + " " + key, ""));
    return switch (slot.kind()) {
      case LINE -> field;
      case NUMBER -> field.as("decimal");
      case PROSE, LINES, CUTS, LABELS, POPULATION -> field.as("textarea");
      case CHOICE, FLAG ->
          field.as(
              "select",
              slot.choices().stream()
                  .map(choice -> new Choice(choice, language.word(key + " " + choice)))
                  .toList());
    };
  }

  private String word(String key, String otherwise) {
    String word = language.word(key);
    return word.equals(key) ? otherwise : word;
  }

  public Field zone(String prefix) {
    String name = prefix + "timeZone";
    if (!form.has(name)) {
      form.set(name, "UTC");
    }
    Stream<String> places =
        ZoneId.getAvailableZoneIds().stream()
            .filter(
                id ->
                    id.matches("(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.*"))
            .sorted();
    List<Choice> zones =
        Stream.concat(Stream.of(form.text(name), "UTC"), places)
            .distinct()
            .map(Choice::of)
            .toList();
    return form.field(name, language.word("field timeZone")).as("select", zones);
  }
}
