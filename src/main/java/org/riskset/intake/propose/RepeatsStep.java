package org.riskset.intake.propose;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Spelling;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.Relations;
import org.riskset.intake.question.Checkboxes;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question.Choice;

/** Finds the visits that have columns of their own: date1, cd4_1, date2, cd4_2 and so on. */
final class RepeatsStep {
  private static final Pattern NUMBER = Pattern.compile("\\d{1,3}");
  private static final int WIDEST_VISIT = 8;

  /** Columns whose names differ only in a number, by that number. */
  private record Family(String stem, SortedMap<Integer, Column> members) {
    List<Column> columns() {
      return List.copyOf(members.values());
    }
  }

  private record Repeats(Family times, List<Family> values, boolean named) {}

  private final ProposalDraft plan;
  private List<Family> values = List.of();
  private Map<Integer, Column> times = Map.of();

  RepeatsStep(ProposalDraft plan) {
    this.plan = plan;
  }

  /** Claims the visits' columns, if there are any. Returns whether that is decided. */
  boolean find() {
    Repeats found = byName().or(this::byPosition).orElse(null);
    if (found == null) {
      return true;
    }
    Message columns =
        Message.list(
            found.times().columns().stream()
                .limit(4)
                .map(c -> Message.of("%s", c.quoted()))
                .toList(),
            found.times().members().size());
    String answer =
        plan.ask(
            "repeats",
            Message.of("Are %s the times of visits, each with its own measurements?", columns),
            List.of(),
            List.of(Choice.of("true", Message.of("Yes")), Choice.of("false", Message.of("No"))),
            found.named() ? "true" : null);
    if ("true".equals(answer)) {
      times = found.times().members();
      values = found.values();
      plan.repeatTimes.addAll(times.values());
      times.values().forEach(plan::take);
      values.forEach(family -> family.columns().forEach(plan::take));
    }
    return answer != null;
  }

  private Optional<Repeats> byName() {
    Map<String, Family> families = new LinkedHashMap<>();
    // The number in a tick's name is a choice, and not a visit.
    for (Column column :
        plan.free().filter(c -> !c.isNamed(ColumnName.GENERIC) && !Checkboxes.isTick(c)).toList()) {
      for (MatchResult number : NUMBER.matcher(column.name()).results().toList()) {
        String before = column.name().substring(0, number.start());
        String after = column.name().substring(number.end());
        String stem =
            (before.replaceAll("(?i)[ _.-]v$|[ _.-]+$", "") + after)
                .replaceAll("(?i)^(visit|visita|consulta|v)[ _.-]+|^[ _.-]+", "");
        families
            .computeIfAbsent(before + "#" + after, key -> new Family(stem, new TreeMap<>()))
            .members()
            .put(Integer.parseInt(number.group()), column);
      }
    }
    List<Family> all =
        families.values().stream().filter(family -> family.members().size() > 1).toList();
    return all.stream()
        .filter(
            family ->
                areTimes(family.columns())
                    && (family.columns().get(0).isDate() || ColumnName.VISIT.fits(family.stem())))
        .map(
            visits ->
                new Repeats(
                    visits,
                    all.stream().filter(family -> isMeasuredAt(family, visits)).toList(),
                    true))
        .filter(repeats -> !repeats.values().isEmpty())
        .findFirst();
  }

  private static boolean isMeasuredAt(Family family, Family visits) {
    return !family.equals(visits)
        && visits.members().keySet().containsAll(family.members().keySet())
        && family.columns().stream().noneMatch(Column::isDate);
  }

  private boolean areTimes(List<Column> columns) {
    return plan.cohort.allows(columns.get(0).isDate() ? Clock.DATE : Clock.NUMBER)
        && IntStream.range(1, columns.size())
            .allMatch(
                i ->
                    Relations.shareBefore(columns.get(i - 1), columns.get(i)) >= 0.9
                        && columns.get(i).kind() == columns.get(0).kind());
  }

  /**
   * Finds visits when the names do not help: evenly spaced time columns, each followed by columns
   * that are blank when it is.
   */
  private Optional<Repeats> byPosition() {
    List<Column> all = plan.file.columns();
    List<Column> possible =
        plan.times().stream().sorted(Comparator.comparingInt(Column::index)).toList();
    for (Column first : possible) {
      for (int width = 2; width <= WIDEST_VISIT; width++) {
        List<Column> visits = new ArrayList<>(List.of(first));
        for (int at = first.index() + width;
            at + width <= all.size() && isNextVisit(all.get(at - width), all.get(at), width);
            at += width) {
          visits.add(all.get(at));
        }
        if (visits.size() > 1 && visits.get(visits.size() - 1).blank() > 0) {
          int columns = width;
          return Optional.of(
              new Repeats(
                  family(visits, 0),
                  IntStream.range(1, columns).mapToObj(offset -> family(visits, offset)).toList(),
                  false));
        }
      }
    }
    return Optional.empty();
  }

  private boolean isNextVisit(Column before, Column time, int width) {
    List<Column> all = plan.file.columns();
    return time.filled() <= before.filled()
        && IntStream.range(0, width)
            .allMatch(
                offset ->
                    Stream.of(before, time)
                        .map(c -> all.get(c.index() + offset))
                        .allMatch(c -> plan.isUsable(c) && plan.isFree(c)))
        && areTimes(List.of(before, time))
        && IntStream.range(1, width)
            .allMatch(
                offset -> {
                  Column value = all.get(time.index() + offset);
                  return !value.isDate()
                      && value.kind() == all.get(before.index() + offset).kind()
                      && IntStream.range(0, time.size())
                          .noneMatch(row -> time.cell(row).isEmpty() && !value.cell(row).isEmpty());
                });
  }

  private Family family(List<Column> visits, int offset) {
    SortedMap<Integer, Column> members = new TreeMap<>();
    visits.forEach(
        time -> members.put(members.size(), plan.file.columns().get(time.index() + offset)));
    return new Family(requireNonNull(members.get(0)).name(), members);
  }

  /**
   * Writes the visits into the mapping. A column with the same name and no number holds the value
   * at entry.
   */
  void write() {
    Map<Integer, ObjectNode> visits = new TreeMap<>();
    times.forEach(
        (number, time) ->
            visits.put(
                number,
                plan.mapping.withArrayProperty("repeats").addObject().put("at", time.name())));
    for (Family family : values) {
      List<Column> atEntry =
          plan.free()
              .filter(
                  c ->
                      !c.isDate()
                          && Spelling.foldName(c.name())
                              .replaceAll("baseline$|basal$|inicial$|(?<=\\D)0$", "")
                              .equals(Spelling.foldName(family.stem())))
              .limit(1)
              .toList();
      List<Column> columns = Stream.concat(atEntry.stream(), family.columns().stream()).toList();
      String covariate = CovariateStep.declare(plan, family.stem(), columns).orElse(null);
      if (covariate == null) {
        family.columns().forEach(column -> plan.unused.put(column, CovariateStep.whyNot(plan)));
        continue;
      }
      atEntry.forEach(column -> CovariateStep.map(plan, covariate, column));
      family
          .members()
          .forEach(
              (number, column) ->
                  requireNonNull(visits.get(number))
                      .withObjectProperty("covariates")
                      .put(covariate, column.name()));
    }
  }
}
