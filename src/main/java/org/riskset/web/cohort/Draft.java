package org.riskset.web.cohort;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Words;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.web.shared.Form;

/**
 * The rows of a definition that is being designed, and the buttons that rearrange them. The form
 * holds the whole draft, so the server keeps nothing between requests.
 */
final class Draft {
  /** Holds the name that a row has in the saved definition. */
  static final String SAVED_AS = "savedAs";

  /** Holds the name that a row had when the page was drawn. Other rows refer to it by that name. */
  static final String SHOWN_AS = "shownAs";

  /** Holds the names of a form's fields, in order and separated by spaces. */
  static final String FIELDS = "fields";

  static final String REQUIRED = "required";

  /** The boxes that add fields to a form. */
  static final String MORE = "more";

  private static final int LONGEST_MADE_NAME = 40;

  private final Form form;

  Draft(Form form) {
    this.form = form;
  }

  List<String> rows(Part part) {
    String count = form.text(part.key());
    return IntStream.range(0, count.matches("\\d{1,3}") ? Integer.parseInt(count) : 0)
        .mapToObj(part::row)
        .toList();
  }

  /** Returns the rows in which something was typed. The others are left out of the definition. */
  List<String> filledRows(Part part) {
    return rows(part).stream().filter(row -> !isBlank(part, row)).toList();
  }

  boolean isBlank(Part part, String row) {
    return fields(row).isEmpty()
        && part.slots().stream()
            .filter(slot -> slot.kind() != Slot.Kind.CHOICE && slot.kind() != Slot.Kind.FLAG)
            .noneMatch(slot -> form.has(row + slot.key()));
  }

  List<String> fields(String formRow) {
    return Stream.of(form.text(formRow + FIELDS).split(" ", -1))
        .filter(name -> !name.isEmpty())
        .map(Draft::decode)
        .toList();
  }

  void setFields(String formRow, List<String> names) {
    form.set(formRow + FIELDS, String.join(" ", names.stream().map(Draft::encode).toList()));
  }

  /** A name that is not valid yet may have a space. */
  private static String encode(String name) {
    return name.replace("%", "%25").replace(" ", "%20");
  }

  private static String decode(String name) {
    return name.replace("%20", " ").replace("%25", "%");
  }

  /** Names the rows that have only a label, and brings the forms and visits up to date. */
  void settle() {
    for (Part part : Part.values()) {
      rows(part).forEach(row -> nameFromLabel(part, row));
    }
    for (String row : rows(Part.FORMS)) {
      List<String> ticked = form.all(row + MORE);
      setFields(row, follow(Part.COVARIATES, Stream.concat(fields(row).stream(), ticked.stream())));
      form.set(row + REQUIRED, follow(Part.COVARIATES, form.all(row + REQUIRED).stream()));
      form.set(row + MORE, List.of());
    }
    for (String row : rows(Part.VISITS)) {
      String name = row + Part.VISIT_FORM.key();
      form.set(name, follow(Part.FORMS, form.all(name).stream()));
    }
  }

  /** Replaces each name with the one that its row has now. */
  private List<String> follow(Part part, Stream<String> names) {
    List<String> rows = rows(part);
    return names
        .filter(name -> !name.isEmpty())
        .map(
            name ->
                rows.stream()
                    .filter(row -> form.text(row + SHOWN_AS).equals(name))
                    .findFirst()
                    .map(this::name)
                    .orElse(name))
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  String name(String row) {
    return form.text(row + Part.NAME.key());
  }

  private void nameFromLabel(Part part, String row) {
    if (!name(row).isEmpty()) {
      return;
    }
    String plain =
        Normalizer.normalize(form.text(row + Part.LABEL.key()), Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\p{L}0-9]+", "_");
    String stem =
        plain.substring(0, Math.min(plain.length(), LONGEST_MADE_NAME)).replaceAll("^_|_$", "");
    List<String> taken = rows(part).stream().map(this::name).toList();
    String name = stem;
    for (int n = 2;
        !stem.isEmpty() && (taken.contains(name) || DefinitionRules.isReserved(name));
        n++) {
      name = stem + n;
    }
    form.set(row + Part.NAME.key(), name);
  }

  /** Whether the button that was pressed changes the draft, and does not preview or save it. */
  boolean isBeingEdited() {
    return form.has("add") || form.has("edit");
  }

  /**
   * Does what the pressed button asks, and returns the row to show open. The button {@code add}
   * names a part. The button {@code edit} has a value such as {@code up covariates 3}, or {@code
   * remove forms 0 2} for a form's third field.
   */
  Optional<String> edit() {
    if (form.has("add")) {
      return Words.find(Part.class, form.text("add")).map(this::add);
    }
    if (!form.text("edit").matches("\\w+ \\w+( \\d{1,3}){1,2}")) {
      return Optional.empty();
    }
    String[] words = form.text("edit").split(" ", -1);
    int index = Integer.parseInt(words[2]);
    return Words.find(Part.class, words[1])
        .filter(part -> index < rows(part).size())
        .flatMap(
            part ->
                words.length == 3
                    ? editRow(words[0], part, index)
                    : Optional.of(
                        editField(words[0], part.row(index), Integer.parseInt(words[3]))));
  }

  private String add(Part part) {
    int count = rows(part).size();
    form.set(part.key(), "" + (count + 1));
    return part.row(count);
  }

  private Optional<String> editRow(String action, Part part, int index) {
    int count = rows(part).size();
    if (action.equals("remove")) {
      forget(part, name(part.row(index)));
      IntStream.range(index, count - 1).forEach(row -> swap(part, row, row + 1));
      form.set(part.key(), "" + (count - 1));
      return Optional.empty();
    }
    int to = destination(action, index, count);
    swap(part, index, to);
    return Optional.of(part.row(to));
  }

  private static int destination(String action, int index, int count) {
    int step = action.equals("up") ? -1 : action.equals("down") ? 1 : 0;
    return Math.max(0, Math.min(count - 1, index + step));
  }

  /** Takes a field off the forms, or a form off the visits, unless another row has its name. */
  private void forget(Part part, String name) {
    if (rows(part).stream().map(this::name).filter(name::equals).count() > 1) {
      return;
    }
    if (part == Part.COVARIATES) {
      rows(Part.FORMS).forEach(row -> editField("remove", row, fields(row).indexOf(name)));
    } else if (part == Part.FORMS) {
      rows(Part.VISITS).stream()
          .map(row -> row + Part.VISIT_FORM.key())
          .filter(control -> form.text(control).equals(name))
          .forEach(control -> form.set(control, ""));
    }
  }

  private void swap(Part part, int first, int second) {
    Stream.concat(part.slots().stream().map(Slot::key), Stream.of(SAVED_AS, FIELDS, REQUIRED))
        .forEach(
            key -> {
              List<String> held = form.all(part.row(first) + key);
              form.set(part.row(first) + key, form.all(part.row(second) + key));
              form.set(part.row(second) + key, held);
            });
  }

  @CanIgnoreReturnValue
  private String editField(String action, String formRow, int index) {
    List<String> fields = new ArrayList<>(fields(formRow));
    if (index >= 0 && index < fields.size()) {
      if (action.equals("remove")) {
        fields.remove(index);
      } else {
        Collections.swap(fields, index, destination(action, index, fields.size()));
      }
      setFields(formRow, fields);
    }
    return formRow;
  }
}
