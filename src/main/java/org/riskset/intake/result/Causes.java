package org.riskset.intake.result;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.BadCell;
import org.riskset.format.Remedy;
import org.riskset.format.Spelling;

/** Groups a file's problems by cause, so that the user fixes each cause once. */
public final class Causes {
  /** Beyond this many distinct values in a column, further values share one cause. */
  private static final int MOST_VALUES = 30;

  private static final int MOST_EXAMPLES = 5;

  /**
   * Problems that one change would fix.
   *
   * @param value the cell that they share, or null if they have many
   * @param examples the first few problems
   */
  public record Cause(int count, @Nullable String value, List<Problem> examples) {
    public Problem first() {
      return examples.get(0);
    }

    /** Such as: 212 rows: "Ignorado" is not a level of sex. */
    public Message headline() {
      Problem first = first();
      if (first.remedy() == null || first.column() == null) {
        return message();
      }
      String cell = quote(requireNonNullElse(first.value(), ""));
      String column = quote(first.column());
      return counted(
          switch (first.remedy()) {
            case LEVEL ->
                value == null
                    ? Message.of("other values are not levels of %s.", first.column())
                    : Message.of("%s is not a level of %s.", cell, first.column());
            case STATUS -> Message.of("the status %s in %s has no meaning yet.", cell, column);
            case LIMITS -> Message.of("%s has values beyond a limit, such as %s.", column, cell);
            case PARTIAL_DATES -> Message.of("%s has dates with no day, such as %s.", column, cell);
            case DECIMAL ->
                Message.of(
                    "%s has numbers that can be read in two ways, such as %s.", column, cell);
            case UNIT ->
                Message.of("%s has numbers with a unit and without, such as %s.", column, cell);
            case DATES, SWAPPED_DATES, EPOCH ->
                Message.of("The dates can be read in more than one way.");
            case UNDATED ->
                Message.of("%s is blank, and so a visit's values have no date.", column);
            case MISSING -> describe(BadCell.causeOf(first.message()));
            default -> describe(first.message());
          });
    }

    /** Returns the headline with the remedy of the first problem. */
    public Message message() {
      return first().remedy() == Remedy.LEVEL && value != null
          ? Message.of(
              "%s %s", headline(), Message.of("Map it to one, call it missing, or add the level."))
          : counted(describe(first().message()));
    }

    private Message counted(Message what) {
      if (first().reason() == Problem.Reason.FILE) {
        return what;
      }
      if (first().origin() != null) {
        return count == 1
            ? Message.of("1 resource: %s", what)
            : Message.of("%s resources: %s", count, what);
      }
      return count == 1 ? Message.of("1 row: %s", what) : Message.of("%s rows: %s", count, what);
    }

    private Message describe(Message why) {
      Problem first = first();
      if (first.column() == null || first.value() == null) {
        return why;
      }
      String cell = quote(first.value());
      String column = quote(first.column());
      return count == 1 || value != null || first.value().isEmpty()
          ? Message.of("%s in %s. %s", cell, column, why)
          : Message.of("%s, such as %s. %s", column, cell, why);
    }
  }

  private record Key(
      Problem.Reason reason, @Nullable String column, String template, @Nullable String value) {}

  private static final class Group {
    int count;
    final List<Problem> examples = new ArrayList<>();
  }

  private final Map<Key, Group> groups = new LinkedHashMap<>();
  private final Map<Key, Integer> valuesSeen = new HashMap<>();

  static List<Cause> of(List<Problem> problems) {
    Causes causes = new Causes();
    problems.forEach(causes::add);
    return causes.list();
  }

  public void add(Problem problem) {
    Key general = new Key(problem.reason(), problem.column(), problem.message().template(), null);
    Key key = general;
    if (problem.remedy() != null && problem.remedy().isForOneValue() && problem.value() != null) {
      Key own = new Key(key.reason(), key.column(), key.template(), Spelling.fold(problem.value()));
      if (groups.containsKey(own) || valuesSeen.merge(general, 1, Integer::sum) <= MOST_VALUES) {
        key = own;
      }
    }
    Group group = groups.computeIfAbsent(key, absent -> new Group());
    if (group.count++ < MOST_EXAMPLES) {
      group.examples.add(problem);
    }
  }

  /** Returns the causes, the commonest first. */
  public List<Cause> list() {
    return groups.entrySet().stream()
        .map(
            entry -> {
              Group group = entry.getValue();
              String value = entry.getKey().value() == null ? null : group.examples.get(0).value();
              return new Cause(group.count, value, List.copyOf(group.examples));
            })
        .sorted(Comparator.comparingInt(Cause::count).reversed())
        .toList();
  }
}
