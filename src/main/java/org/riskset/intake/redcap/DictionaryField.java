package org.riskset.intake.redcap;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.riskset.base.Numbers;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.format.redcap.RedcapNames;
import org.riskset.format.redcap.RedcapText;

/**
 * One row of a data dictionary.
 *
 * @param choices as written: {@code 1, Yes | 0, No}
 * @param branching the condition under which the field is shown, or a blank
 */
public record DictionaryField(
    String name,
    String instrument,
    String type,
    String label,
    String choices,
    String note,
    String validation,
    String min,
    String max,
    boolean identifier,
    String branching,
    boolean required) {
  /** The validations of text that says who or where a person is. */
  private static final Pattern PERSONAL =
      Pattern.compile("email|ssn|v?mrn.*|phone.*|zipcode|postalcode.*|cpf.*|cns|cep");

  /** Whether it is marked as an identifier, or validated as one. */
  public boolean identifies() {
    return identifier || (type.equals("text") && PERSONAL.matcher(validation).matches());
  }

  /** Whether it is calculated from today's date, as an age often is. */
  public boolean movesWithToday() {
    return type.equals("calc") && Pattern.compile("['\"](today|now)['\"]").matcher(choices).find();
  }

  /** Whether its unticked boxes may mean that branching logic hid the question. */
  public boolean isHideableCheckbox() {
    return type.equals("checkbox") && !branching.isBlank();
  }

  public boolean isUpload() {
    return type.equals("file");
  }

  /** Its columns in a raw export. */
  List<RedcapColumn> columns() {
    String plain = RedcapText.plain(label);
    return switch (type) {
      case "descriptive" -> List.of();
      case "checkbox" ->
          codes().entrySet().stream()
              .map(
                  box ->
                      new RedcapColumn(
                          RedcapNames.ofBox(name, box.getKey()),
                          plain + " (choice=" + box.getValue() + ")",
                          instrument,
                          RedcapColumn.Type.TICK,
                          Map.of()))
              .toList();
      default ->
          List.of(
              new RedcapColumn(
                  name,
                  plain,
                  instrument,
                  codes().isEmpty() ? valueType() : RedcapColumn.Type.CHOICE,
                  codes()));
    };
  }

  private RedcapColumn.Type valueType() {
    return switch (type) {
      case "calc" -> RedcapColumn.Type.CALCULATED;
      case "slider" -> RedcapColumn.Type.NUMBER;
      case "notes" -> RedcapColumn.Type.PROSE;
      default ->
          validation.startsWith("date")
              ? RedcapColumn.Type.DATE
              : validation.contains("comma_decimal")
                  ? RedcapColumn.Type.COMMA_NUMBER
                  : validation.matches("int(eger)?|float|number.*")
                      ? RedcapColumn.Type.NUMBER
                      : RedcapColumn.Type.TEXT;
    };
  }

  /** The label of each code. "No" comes first, since models compare with the first level. */
  private Map<String, String> codes() {
    Map<String, String> codes = new LinkedHashMap<>();
    switch (type) {
      case "yesno", "truefalse" -> {
        codes.put("0", type.equals("yesno") ? "No" : "False");
        codes.put("1", type.equals("yesno") ? "Yes" : "True");
      }
      case "radio", "dropdown", "select", "checkbox" -> {
        // An ontology's name, such as BIOPORTAL:ICD10, has no comma and gives no choices.
        for (String choice : choices.split("\\||\\\\n|\\R", -1)) {
          String[] parts = choice.split(",", 2);
          if (parts.length == 2 && !parts[0].isBlank()) {
            String text = RedcapText.plain(parts[1]);
            codes.putIfAbsent(parts[0].strip(), text.isEmpty() ? parts[0].strip() : text);
          }
        }
      }
      default -> {}
    }
    return codes;
  }

  /** The lowest value that its validation expects, or minus infinity. */
  double least() {
    return limit(min, type.equals("slider") ? 0 : Double.NEGATIVE_INFINITY);
  }

  /** The highest value that its validation expects, or infinity. */
  double most() {
    return limit(max, type.equals("slider") ? 100 : Double.POSITIVE_INFINITY);
  }

  /** A limit may also be another field's value, which is no fixed limit. */
  private static double limit(String text, double otherwise) {
    return Numbers.parse(text.replace(',', '.')).orElse(otherwise);
  }
}
