package org.riskset.format.redcap;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.riskset.format.DeclaredColumn;
import org.riskset.format.Spelling;

/**
 * The columns of an export: their raw names, what is declared about them, and their instruments.
 */
public final class RedcapHeader {
  private final List<String> names;
  private final boolean labelled;
  private final Map<String, RedcapColumn> known = new HashMap<>();
  private final String[] instruments;
  private final int idColumn;

  /** {@code declared} is empty if there is no dictionary. */
  public RedcapHeader(List<String> headings, List<RedcapColumn> declared) {
    declared.forEach(column -> known.put(column.name(), column));
    List<String> raw = headings.stream().map(Spelling::fold).toList();
    LabelledHeader labels = new LabelledHeader(headings, declared);
    boolean hasLabel =
        raw.stream()
            .anyMatch(
                name ->
                    name.equals(RedcapNames.COMPLETE_LABEL)
                        || name.contains("(choice=")
                        || (name.contains(" ") && RedcapNames.ofSystem(name) != null));
    labelled = hasLabel || labels.matches() > raw.stream().filter(known::containsKey).count();
    names = labelled ? labels.names() : headings.stream().map(this::spelled).toList();
    idColumn = declared.isEmpty() ? 0 : names.indexOf(declared.get(0).name());
    instruments = new String[names.size()];
    String following = "";
    for (int column = names.size() - 1; column >= 0; column--) {
      String name = names.get(column);
      following =
          isFormStatus(column)
              ? name.substring(0, name.length() - RedcapNames.COMPLETE.length())
              : following;
      RedcapColumn field = known.get(name);
      instruments[column] =
          field != null ? field.instrument() : RedcapNames.ofSystem(name) != null ? "" : following;
    }
  }

  /** Restores the case of a raw name. */
  private String spelled(String heading) {
    String folded = Spelling.fold(heading);
    return known.containsKey(folded) || folded.matches("redcap_\\w+|\\w+_(complete|timestamp)")
        ? folded
        : heading;
  }

  public List<String> names() {
    return names;
  }

  /** The column of the record's id, which is a project's first field. */
  int idColumn() {
    return idColumn;
  }

  boolean isLabelled() {
    return labelled;
  }

  public @Nullable RedcapColumn declared(int column) {
    return known.get(names.get(column));
  }

  /** A declared column's labels as a person should read them, or null if it is not declared. */
  public @Nullable DeclaredColumn described(int column) {
    RedcapColumn field = declared(column);
    if (field == null) {
      return null;
    }
    UnaryOperator<String> clean =
        text ->
            RedcapText.withoutPiping(text, name -> known.containsKey(name) || name.contains("_"));
    Map<String, String> labels = new LinkedHashMap<>();
    field.codes().forEach((code, label) -> labels.put(code, clean.apply(label)));
    if (field.type() == RedcapColumn.Type.TICK) {
      labels.put("0", "no");
      labels.put("1", "yes");
    }
    return new DeclaredColumn(field.name(), clean.apply(field.label()), labels);
  }

  /** The name of a column's instrument, or a blank if nothing shows it. */
  public String instrument(int column) {
    return instruments[column];
  }

  /** Whether a column says how far its instrument has been filled in. */
  public boolean isFormStatus(int column) {
    return names.get(column).endsWith(RedcapNames.COMPLETE) && declared(column) == null;
  }

  /** Whether REDCap added the column, and not the project's designer. */
  public boolean isAdded(int column) {
    String name = names.get(column);
    return declared(column) == null
        && (name.startsWith("redcap_")
            || isFormStatus(column)
            || name.equals(instruments[column] + "_timestamp")
            || (name.endsWith("_timestamp") && !known.isEmpty()));
  }

  boolean isBox(int column) {
    RedcapColumn field = declared(column);
    return field != null
        ? field.type() == RedcapColumn.Type.TICK
        : names.get(column).indexOf(RedcapNames.BOX) > 0;
  }

  /** Whether a column is the box that REDCap adds to a checkbox field for a missing data code. */
  public boolean isMissingBox(int column) {
    if (declared(column) != null || !isBox(column)) {
      return false;
    }
    String name = names.get(column);
    String code =
        name.substring(name.indexOf(RedcapNames.BOX) + RedcapNames.BOX.length())
            .toUpperCase(Locale.ROOT);
    return known.isEmpty()
        ? MissingDataCodes.isUnmistakable(code)
        : MissingDataCodes.find(code) != null;
  }
}
