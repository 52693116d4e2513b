package org.riskset.intake.question;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.format.Spelling;
import org.riskset.format.redcap.RedcapNames;
import org.riskset.intake.mapping.TickColumns;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.result.Problem;

/**
 * Proposes the columns of a REDCap checkbox, such as symptom___1 and symptom___2, as one field of
 * choices.
 */
public final class Checkboxes {
  private static final Pattern NAME = Pattern.compile("(.+?)___([\\p{L}0-9_]+)");
  private static final String SEPARATE = "separate";
  private static final String CHOICES = "choices";
  private static final int MOST_LEVELS = 50;

  /** Each level becomes a variable, named after its field and itself. */
  private static final int LONGEST_NAME = 63;

  private final FileProfile file;
  private final ObjectNode mapping;
  private final CohortPlan cohort;
  private final Interview interview;

  public Checkboxes(FileProfile file, ObjectNode mapping, CohortPlan cohort, Interview interview) {
    this.file = file;
    this.mapping = mapping;
    this.cohort = cohort;
    this.interview = interview;
  }

  public static boolean isTick(Column column) {
    return NAME.matcher(column.name()).matches();
  }

  /** Each checkbox's columns, by its name and then by code, without those that are set aside. */
  public Map<String, Map<String, Column>> find(Predicate<Column> isSetAside) {
    Map<String, Map<String, Column>> fields = new LinkedHashMap<>();
    for (Column column : file.columns()) {
      Matcher name = NAME.matcher(column.name());
      if (name.matches() && !isSetAside.test(column)) {
        fields
            .computeIfAbsent(name.group(1), field -> new LinkedHashMap<>())
            .put(name.group(2), column);
      }
    }
    fields.values().removeIf(byLevel -> !areTicks(byLevel.values()));
    return fields;
  }

  /**
   * Maps a checkbox if it can be, unless the user separates its columns. Returns whether it is
   * mapped.
   *
   * @param known the covariate of its name in an existing cohort
   */
  public boolean map(String field, Map<String, Column> byCode, @Nullable String known) {
    Map<String, Column> byLevel =
        known != null && hasLevels(known, byCode.keySet()) ? byCode : byLabel(field, byCode);
    boolean possible =
        known == null
            ? cohort.isNew() && canAdd(field, byLevel.keySet())
            : hasLevels(known, byLevel.keySet());
    if (!possible
        || !CHOICES.equals(interview.decide(question(field, byLevel.values()), CHOICES))) {
      return false;
    }
    String name = known == null ? cohort.addCovariate(field, CHOICES, byLevel.keySet()) : known;
    if (known == null) {
      addLabels(name, byLevel);
    }
    ObjectNode columns =
        mapping.withObjectProperty("covariates").putObject(name).putObject("columns");
    byLevel.forEach((level, column) -> columns.put(level, column.name()));
    return true;
  }

  /** Names the levels after their labels, if all have labels that give different names. */
  private Map<String, Column> byLabel(String field, Map<String, Column> byCode) {
    int room = LONGEST_NAME - CohortPlan.nameFor(field).length() - 1;
    Map<String, Column> byLabel = new LinkedHashMap<>();
    for (Column column : byCode.values()) {
      String level =
          Spelling.fold(labelPart(column, 2))
              .replaceAll("[^\\p{L}0-9]+", "_")
              .replaceAll("^_|_$", "");
      byLabel.put(level.substring(0, Math.min(level.length(), room)), column);
    }
    return byLabel.size() == byCode.size()
            && !byLabel.containsKey("")
            && byLabel.keySet().stream()
                .allMatch(
                    level -> file.find(field + "_" + level).stream().allMatch(Checkboxes::isTick))
        ? byLabel
        : byCode;
  }

  /** Returns the field's label (part 1) or the choice's (part 2), or a blank. */
  private static String labelPart(Column column, int part) {
    Matcher label = RedcapNames.BOX_LABEL.matcher(column.wholeLabel());
    return label.matches()
        ? Problem.shortened(label.group(part).strip()).replaceFirst(" ?:$", "")
        : "";
  }

  private void addLabels(String name, Map<String, Column> byLevel) {
    byLevel.forEach(
        (level, column) -> {
          cohort.label(name, labelPart(column, 1));
          if (CohortPlan.isLine(labelPart(column, 2))) {
            cohort.covariate(name).withObjectProperty("labels").put(level, labelPart(column, 2));
          }
        });
  }

  private static Question question(String field, Collection<Column> columns) {
    return new Question(
        "ticks",
        "ticks:" + field,
        null,
        Message.of(
            "Are %s the choices of one field?",
            Message.list(
                columns.stream().limit(4).map(column -> Message.of("%s", column.quoted())).toList(),
                columns.size())),
        List.of(
            Choice.of(CHOICES, Message.of("Yes: a row with no tick has none of them")),
            Choice.of(SEPARATE, Message.of("No: decide each column separately"))),
        false);
  }

  /** Whether the columns hold only yes and no, and are blank in the same rows. */
  private static boolean areTicks(Collection<Column> columns) {
    Column first = columns.iterator().next();
    return columns.stream()
        .allMatch(
            column ->
                column.hasAtMost(2)
                    && column.counts().keySet().stream().allMatch(TickColumns::isYesOrNo)
                    && IntStream.range(0, column.size())
                        .allMatch(row -> column.cell(row).isEmpty() == first.cell(row).isEmpty()));
  }

  private boolean hasLevels(String name, Set<String> levels) {
    return requireNonNull(cohort.existing()).covariates().find(name)
            instanceof Covariate.Choices choices
        && levels.equals(Set.copyOf(choices.levels().names()));
  }

  /** Each level becomes a variable such as symptom_1, so no column may have that name. */
  private boolean canAdd(String field, Set<String> levels) {
    return levels.size() > 1
        && levels.size() <= MOST_LEVELS
        && cohort.covariateCount() + levels.size() <= DefinitionRules.MOST_COVARIATES
        && levels.stream()
            .allMatch(
                level ->
                    CohortPlan.nameFor(field).length() + level.length() < LONGEST_NAME
                        && file.find(field + "_" + level).stream().allMatch(Checkboxes::isTick));
  }
}
