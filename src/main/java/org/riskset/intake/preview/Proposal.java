package org.riskset.intake.preview;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Clock;
import org.riskset.cohort.DefinitionRules;
import org.riskset.cohort.Message;
import org.riskset.cohort.Text;
import org.riskset.cohort.Words;
import org.riskset.intake.Mapping;
import org.riskset.intake.Mapping.Role;
import org.riskset.intake.preview.Column.Kind;
import org.riskset.intake.sheet.NumberText;
import org.riskset.intake.sheet.Spelling;
import org.riskset.log.Json;

/**
 * A definition and a mapping for a file, from the names and contents of its columns. What a code
 * means is never guessed: 1 is a death in one file and censored in the next.
 */
final class Proposal {
  static final int MOST_LEVELS = 50;
  private static final int MOST_CODES = 12;
  private static final String OUTCOME = "death";

  final ObjectNode definition = Json.object();
  final ObjectNode mapping = Json.object();
  final ArrayNode questions = mapping.arrayNode();

  private final Preview file;
  private final List<Column> free;
  private final Map<Role, Column> roles = new EnumMap<>(Role.class);
  private final Set<String> names = new HashSet<>(Set.of(OUTCOME));

  Proposal(Preview file, String fileName) {
    this.file = file;
    free =
        file.columns.stream()
            .filter(
                c ->
                    c.kind() != Kind.EMPTY
                        && !c.name.isEmpty()
                        && file.sheet.find(c.name).length == 1)
            .collect(Collectors.toList());
    String title = fileName.replaceFirst("\\.\\w+$", "");
    String id = Spelling.fold(title).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    definition
        .put("id", DefinitionRules.isId(id) ? id : "cohort")
        .put("name", title.isBlank() ? "Cohort" : title);
    Optional<Column> status =
        Meaning.STATUS.among(
            free.stream().filter(c -> c.kind() != Kind.DATE && c.hasAtMost(MOST_CODES)));
    status.ifPresent(free::remove);
    take(
        Role.PATIENT,
        Meaning.PATIENT
            .among(free.stream().filter(c -> c.kind() != Kind.DATE))
            .or(this::firstIfUnique));
    take(Role.SITE, Meaning.SITE.among(free.stream().filter(c -> c.hasAtMost(MOST_LEVELS))));
    boolean dated = of(Kind.DATE).filter(c -> !Meaning.BORN.fits(c.name)).count() >= 2;
    definition.put("clock", Words.of(dated ? Clock.DATE : Clock.NUMBER));
    mapping.put("layout", Words.of(placeTimes(dated ? Kind.DATE : Kind.NUMBER)));
    roles.forEach((role, column) -> mapping.put(Words.of(role), column.name));
    definition.putArray("outcomes").addObject().put("name", OUTCOME).put("terminal", true);
    askAboutEnding(status, dated);
    proposeCovariates();
  }

  private Stream<Column> of(Kind kind) {
    return free.stream().filter(column -> column.kind() == kind);
  }

  @CanIgnoreReturnValue
  private boolean take(Role role, Optional<Column> column) {
    column.ifPresent(found -> roles.put(role, found));
    column.ifPresent(free::remove);
    return column.isPresent();
  }

  private Optional<Column> firstIfUnique() {
    return free.stream()
        .limit(1)
        .filter(
            c ->
                c.index == 0
                    && c.kind() != Kind.DATE
                    && !Meaning.DURATION.fits(c.name)
                    && !Meaning.UNFIT.fits(c.name)
                    && file.sample.size() > 1)
        .filter(
            c ->
                file.sample.stream()
                        .map(line -> line.cell(0))
                        .filter(id -> !id.matches("\\d+[.,]\\d+"))
                        .distinct()
                        .count()
                    == file.sample.size())
        .findFirst();
  }

  /** Whether some patient has two values in it; or with no column, two rows. */
  private boolean varies(@Nullable Column column) {
    Column patient = roles.get(Role.PATIENT);
    Map<String, String> first = new HashMap<>();
    return patient != null
        && file.sample.stream()
            .anyMatch(
                line -> {
                  String value = column == null ? "" + line.row() : line.cell(column.index);
                  return !value.isEmpty()
                      && !value.equals(
                          first.computeIfAbsent(line.cell(patient.index), id -> value));
                });
  }

  private Mapping.Layout placeTimes(Kind kind) {
    if (kind == Kind.DATE) {
      take(Role.BORN, Meaning.BORN.among(of(kind)));
    } else {
      take(Role.AFTER, Meaning.AFTER.among(of(kind)));
    }
    if (!varies(null)) {
      placeOnce(kind);
      return Mapping.Layout.PATIENTS;
    }
    Optional<Column> start =
        Meaning.START
            .among(of(kind).filter(this::varies))
            .or(() -> Meaning.ENTRY.among(of(kind).filter(this::varies)));
    Optional<Column> stop =
        Meaning.STOP
            .among(of(kind).filter(this::varies))
            .or(() -> Meaning.END.among(of(kind).filter(this::varies)));
    if (start.isPresent() && stop.isPresent()) {
      take(Role.START, start);
      take(Role.END, stop);
      return Mapping.Layout.INTERVALS;
    }
    if (!take(
        Role.AT,
        Meaning.VISIT
            .among(of(kind).filter(this::varies))
            .or(() -> of(Kind.DATE).filter(this::varies).findFirst()))) {
      placeOnce(kind);
      return Mapping.Layout.PATIENTS; // the repeated ids will be problems
    }
    take(
        Role.END,
        Meaning.END
            .among(of(kind).filter(c -> !varies(c)))
            .or(() -> Meaning.DURATION.among(of(kind).filter(c -> !varies(c)))));
    take(
        Role.ENTRY,
        (kind == Kind.DATE ? Meaning.ENTRY : Meaning.LATE_ENTRY)
            .among(of(kind).filter(c -> !varies(c))));
    return Mapping.Layout.VISITS;
  }

  private void placeOnce(Kind kind) {
    if (kind == Kind.DATE) {
      take(
          Role.ENTRY,
          Meaning.ENTRY.among(of(kind)).or(() -> of(kind).filter(c -> c.blank == 0).findFirst()));
      take(
          Role.END,
          Meaning.END
              .among(of(kind))
              .or(() -> of(kind).filter(c -> c.blank == 0).reduce((a, b) -> b)));
    } else if (take(Role.END, Meaning.DURATION.among(of(kind)))) {
      take(Role.ENTRY, Meaning.LATE_ENTRY.among(of(kind)));
    } else {
      take(Role.END, Meaning.STOP.among(of(kind)));
      take(Role.ENTRY, Meaning.START.among(of(kind)));
    }
  }

  private void askAboutEnding(Optional<Column> status, boolean dated) {
    Optional<Column> death =
        dated && status.isEmpty() ? Meaning.DEATH.among(of(Kind.DATE)) : Optional.empty();
    death.ifPresent(column -> mapping.putObject("outcomeDates").put(OUTCOME, column.name));
    death.ifPresent(free::remove);
    if (status.isPresent()) {
      ObjectNode codes = mapping.putObject("status").put("column", status.get().name);
      codes.putObject("outcomes");
      codes.putArray("censored");
      ask(
          "status",
          status.get(),
          Message.of(
              "Which of these codes are outcomes, and which mean censored or lost? List each under status."));
    } else if (death.isEmpty()) {
      ask(
          "status",
          null,
          Message.of(
              "Which column says who had the outcome? Give it as status, or under outcomeDates."));
    }
    if (!roles.containsKey(Role.END)) {
      ask("end", null, Message.of("Which column says when follow-up ended? Give it as end."));
    }
    if (!dated) {
      ask(
          "unit",
          roles.get(Role.END),
          Message.of("Are the times in days, weeks, months or years? Set the definition's unit."));
    }
  }

  private void proposeCovariates() {
    ArrayNode declared = definition.putArray("covariates");
    ObjectNode mapped = mapping.putObject("covariates");
    for (Column column : free) {
      if (column.kind() == Kind.DATE || isTimeOfSomething(column)) {
        ask(
            "time",
            column,
            Message.of(
                "Is this when an outcome happened, or when a covariate changed? Give it under outcomeDates or switchDates, or leave it out."));
      } else if (isCovariate(column) && declared.size() < DefinitionRules.MOST_COVARIATES) {
        String name = name(column.name);
        mapped.put(name, column.name);
        ObjectNode covariate =
            declared
                .addObject()
                .put("name", name)
                .put("type", column.kind() == Kind.NUMBER ? "number" : "category");
        if (!name.equals(column.name)
            && column.name.length() <= Text.LONGEST_LINE
            && Text.isPrintable(column.name, false)) {
          covariate.put("label", column.name);
        }
        if (column.kind() == Kind.TEXT) {
          column.levels().forEach(covariate.putArray("levels")::add);
        }
      }
    }
  }

  /**
   * Mostly blank, and never after the end of follow-up: as a covariate it would look into the
   * future.
   */
  private boolean isTimeOfSomething(Column column) {
    Column end = roles.get(Role.END);
    return end != null
        && end.kind() == Kind.NUMBER
        && column.kind() == Kind.NUMBER
        && column.blank > column.filled
        && !column.hasAtMost(3)
        && file.sample.stream()
            .noneMatch(
                line ->
                    NumberText.of(line.cell(column.index)).value()
                        > NumberText.of(line.cell(end.index)).value());
  }

  private boolean isCovariate(Column column) {
    boolean ofFollowUp =
        Stream.of(Meaning.STATUS, Meaning.DURATION, Meaning.START, Meaning.STOP, Meaning.UNFIT)
            .anyMatch(meaning -> meaning.fits(column.name));
    boolean levels =
        column.hasAtMost(Math.min(MOST_LEVELS, Math.max(3, column.filled / 2)))
            && column.levels().stream()
                .allMatch(
                    level -> level.length() <= Text.LONGEST_LINE && Text.isPrintable(level, false));
    return !ofFollowUp && !column.hasAtMost(1) && (column.kind() == Kind.NUMBER || levels);
  }

  private String name(String column) {
    String plain =
        column.matches("\\w+")
            ? column
            : Spelling.fold(column).replaceAll("[^\\p{L}0-9]+", "_").replaceAll("^_|_$", "");
    String stem = plain.isEmpty() ? "x" : plain.substring(0, Math.min(plain.length(), 55));
    String name = stem;
    for (int copy = 2; DefinitionRules.isReserved(name) || !names.add(name); copy++) {
      name = stem + "_" + copy;
    }
    return name;
  }

  void ask(String about, @Nullable Column column, Message question) {
    ObjectNode json = questions.addObject().put("about", about).put("message", question.toString());
    json.setAll(
        column == null
            ? Json.object().putNull("column")
            : Preview.describe(column).retain("column", "values"));
  }
}
