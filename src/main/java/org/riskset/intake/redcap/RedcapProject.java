package org.riskset.intake.redcap;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.format.redcap.RedcapHeader;
import org.riskset.format.redcap.RedcapNames;
import org.riskset.format.table.Sheet;
import org.riskset.intake.profile.Column;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** What is known of the REDCap project that a file may have come from. */
public final class RedcapProject {
  private static final String FORMAT_KEY = "redcap";

  private final @Nullable Path dictionary;
  private Map<String, DictionaryField> fields = Map.of();

  /** Takes the project's data dictionary, if the user sent it. */
  public RedcapProject(@Nullable Path dictionary) {
    this.dictionary = dictionary;
  }

  /** Decides whether a sheet is a REDCap export. Returns whether it changed the format. */
  public boolean recognise(Sheet sheet, ObjectNode format, Interview interview) {
    if (DataDictionary.isOne(sheet)) {
      throw dictionary == null
          ? Refusal.invalid(
              "This file is a REDCap data dictionary. Send it as the dictionary, with the export of the records as the file.")
          : Refusal.invalid(
              "The file is a REDCap data dictionary, so the two files may be swapped. Send the export of the records as the file.");
    }
    if (dictionary != null) {
      fields = DataDictionary.read(dictionary);
      ArrayNode declared = format.putArray(FORMAT_KEY);
      columnsOf(sheet).forEach(column -> declared.add(column.json()));
      return true;
    }
    if (format.has(FORMAT_KEY) || !RedcapNames.areOfExport(sheet.columns())) {
      return false;
    }
    Question question =
        Question.of(
            FORMAT_KEY,
            Message.of("Is the file a REDCap export?"),
            List.of(Choice.of("true", Message.of("Yes")), Choice.of("false", Message.of("No"))));
    boolean export = "true".equals(interview.decide(question, "true"));
    if (export) {
      format.put(FORMAT_KEY, true);
    }
    return export;
  }

  /** Returns the sheet's declared columns, and those whose labels could be taken for theirs. */
  private List<RedcapColumn> columnsOf(Sheet sheet) {
    List<RedcapColumn> all =
        fields.values().stream().flatMap(field -> field.columns().stream()).toList();
    RedcapHeader header = new RedcapHeader(sheet.columns(), all);
    Set<String> labels =
        IntStream.range(0, header.names().size())
            .mapToObj(header::declared)
            .filter(Objects::nonNull)
            .map(RedcapColumn::label)
            .collect(Collectors.toSet());
    long declared =
        IntStream.range(0, header.names().size())
            .filter(column -> header.declared(column) != null)
            .count();
    List<String> unknown = undeclared(header);
    if (3L * unknown.size() > declared - 1 + unknown.size()) {
      throw Refusal.invalid(
          "The data dictionary does not belong to this file: it lacks the columns %s. Download both from the same project.",
          listed(unknown));
    }
    if (!header.names().contains(idField())) {
      throw Refusal.invalid(
          "The file has no column %s, which the data dictionary gives as the record's id. Export that field too, from the same project.",
          quote(idField()));
    }
    return all.stream().filter(column -> labels.contains(column.label())).toList();
  }

  /** The columns that the dictionary should have and lacks. */
  public List<String> undeclared(RedcapHeader header) {
    return IntStream.range(0, hasDictionary() ? header.names().size() : 0)
        .filter(
            column ->
                header.declared(column) == null
                    && !header.isAdded(column)
                    && !header.isMissingBox(column))
        .mapToObj(header.names()::get)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  /** Quotes the first few of some names. */
  public static Message listed(List<String> names) {
    return Message.list(
        names.stream().limit(6).map(name -> Message.of("%s", quote(name))).toList(), names.size());
  }

  public boolean wasDictionarySent() {
    return dictionary != null;
  }

  /** Whether a dictionary has been read. */
  public boolean hasDictionary() {
    return !fields.isEmpty();
  }

  /** The field that holds the record's id, or a blank without a dictionary. */
  public String idField() {
    return fields.keySet().stream().findFirst().orElse("");
  }

  /** The field that a column belongs to. */
  public Optional<DictionaryField> field(Column column) {
    return Optional.ofNullable(
        fields.getOrDefault(column.name(), fields.get(RedcapNames.fieldOfBox(column.name()))));
  }
}
