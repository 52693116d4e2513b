package org.riskset.ward;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.protocol.VisitForm;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.cohort.ward.PatientCard;
import org.riskset.cohort.ward.Schedule;
import org.riskset.live.Snapshot;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Sites;

/**
 * Counts missing values, overdue patients and reporting delay by site. Each block of a snapshot
 * keeps its counts, so a new event costs one block. The counts are not masked.
 */
@Singleton
public final class DataQuality {
  /**
   * The patients to count.
   *
   * @param conditions what must hold of a patient's latest values
   * @param day the day on which a patient is or is not overdue
   */
  public record Scope(
      List<Condition> conditions, LocalDate enteredFrom, LocalDate enteredTo, LocalDate day) {}

  /**
   * The counts.
   *
   * @param sites by name; the empty name has the patients without a site
   * @param unknown the patients left out because they lack a value that a condition tests
   * @param erased the patients left out because they are erased, and so cannot be mended
   */
  public record Counts(SortedMap<String, SiteQuality> sites, int unknown, int erased) {
    public SiteQuality all() {
      SiteQuality all = new SiteQuality();
      sites.values().forEach(all::add);
      return all;
    }
  }

  private record Filter(Variable variable, DoublePredicate test) {}

  private final ReportingDays reporting;
  private final LogReader reader;

  DataQuality(ReportingDays reporting, LogReader reader) {
    this.reporting = reporting;
    this.reader = reader;
  }

  /** Whether a caller may see the counts. Small ones are the point of them, so a viewer may not. */
  public static boolean allows(Caller caller) {
    return caller.may(Permission.READ_ROWS);
  }

  /** Whether a patient of this cohort can be overdue. */
  public static boolean hasDeadlines(Definition definition) {
    return definition.clock() == Clock.DATE
        && (definition.contactDays() != null || !definition.protocol().visits().isEmpty());
  }

  /** Counts the patients whom the caller's sites have now, in a snapshot of the whole cohort. */
  public Counts of(Caller caller, Snapshot snapshot, Scope scope) {
    caller.require(Permission.READ_ROWS);
    Definition definition = snapshot.definition();
    LocalDate created = definition.today(reader.recordedAt(snapshot.head(), 1));
    List<Filter> filters = new ArrayList<>();
    for (Condition condition : scope.conditions()) {
      Variable variable = Variable.named(definition, snapshot.sites(), condition.variable());
      filters.add(new Filter(variable, condition.test(variable)));
    }
    SortedMap<String, SiteQuality> sites = new TreeMap<>();
    int unknown = 0;
    int erased = 0;
    Object key = List.of(scope, caller.sites());
    for (int index = 0; index < snapshot.blocks(); index++) {
      Block block = new Block(snapshot, index, scope, caller.sites(), filters, created);
      Counts part = snapshot.ofBlock(index, Counts.class, key, block::count);
      part.sites()
          .forEach(
              (name, own) -> sites.computeIfAbsent(name, absent -> new SiteQuality()).add(own));
      unknown += part.unknown();
      erased += part.erased();
    }
    return new Counts(sites, unknown, erased);
  }

  /** The counting of one block. */
  private final class Block {
    private final Snapshot snapshot;
    private final int index;
    private final Scope scope;
    private final Sites open;
    private final List<Filter> filters;
    private final long created;
    private final long firstEntry;
    private final long lastEntry;

    Block(
        Snapshot snapshot,
        int index,
        Scope scope,
        Sites open,
        List<Filter> filters,
        LocalDate created) {
      this.snapshot = snapshot;
      this.index = index;
      this.scope = scope;
      this.open = open;
      this.filters = filters;
      this.created = created.toEpochDay();
      firstEntry = scope.enteredFrom().toEpochDay();
      lastEntry = scope.enteredTo().toEpochDay();
    }

    Counts count() {
      SortedMap<String, SiteQuality> sites = new TreeMap<>();
      int unknown = 0;
      int erased = 0;
      for (int key = index * Snapshot.BLOCK; key < (index + 1) * Snapshot.BLOCK; key++) {
        Timeline timeline = snapshot.timeline(key);
        if (timeline == null || isOutside(timeline)) {
          continue;
        }
        if (lacksTestedValue(timeline)) {
          unknown++;
        } else if (!snapshot.isIdentified(key)) {
          erased++;
        } else {
          String site = requireNonNullElse(timeline.currentSite(), "");
          add(sites.computeIfAbsent(site, absent -> new SiteQuality()), key, timeline);
        }
      }
      return new Counts(sites, unknown, erased);
    }

    private boolean isOutside(Timeline timeline) {
      long entry = Math.floorDiv(timeline.entry(), Ticks.PER_UNIT);
      for (Filter filter : filters) {
        double value = latest(filter, timeline);
        if (!Double.isNaN(value) && !filter.test().test(value)) {
          return true;
        }
      }
      return !open.include(timeline.currentSite()) || entry < firstEntry || entry > lastEntry;
    }

    private boolean lacksTestedValue(Timeline timeline) {
      for (Filter filter : filters) {
        if (Double.isNaN(latest(filter, timeline))) {
          return true;
        }
      }
      return false;
    }

    private static double latest(Filter filter, Timeline timeline) {
      return filter.variable().value(timeline, timeline.segments() - 1);
    }

    private void add(SiteQuality site, int key, Timeline timeline) {
      Definition definition = snapshot.definition();
      PatientCard card = snapshot.card(key);
      site.patients++;
      site.followed += timeline.isOpen() ? 1 : 0;
      site.overdue += isOverdue(definition, timeline, card) ? 1 : 0;
      boolean lacks = false;
      for (RecordedCovariate field : DayOfBlock.missing(definition, timeline)) {
        if (isExpected(definition.protocol(), card, field.name())) {
          site.missing.merge(field.name(), 1, Integer::sum);
          lacks = true;
        }
      }
      site.incomplete += lacks ? 1 : 0;
      if (definition.clock() == Clock.DATE) {
        addDelay(site, key, Math.floorDiv(timeline.entry(), Ticks.PER_UNIT));
      }
    }

    private void addDelay(SiteQuality site, int key, long entry) {
      if (entry < created) {
        site.backlog++;
      } else {
        // An entry can be corrected to a day after the one on which it was first recorded.
        long delay = Math.max(0, reporting.of(snapshot, index).applyAsInt(key) - entry);
        site.delays.merge((int) delay, 1, Integer::sum);
      }
    }

    private boolean isOverdue(Definition definition, Timeline timeline, PatientCard card) {
      Schedule.Item visit = DayOfBlock.pressing(definition, timeline, card, scope.day());
      LocalDate contactBy = DayOfBlock.contactBy(definition, timeline);
      return visit != null
          ? visit.state() != Schedule.State.DUE
          : contactBy != null && contactBy.isBefore(scope.day());
    }
  }

  /**
   * Without forms, every field is expected. With them, a field is expected if a form requires it,
   * and where visits are planned, once the patient has had a visit with that form.
   */
  private static boolean isExpected(Protocol protocol, PatientCard card, String field) {
    Stream<VisitForm> forms =
        protocol.visits().isEmpty()
            ? protocol.forms().stream()
            : card.done().stream()
                .flatMap(
                    done -> protocol.form(protocol.visits().get(done.visit()).form()).stream());
    return protocol.forms().isEmpty() || forms.anyMatch(form -> form.required().contains(field));
  }
}
