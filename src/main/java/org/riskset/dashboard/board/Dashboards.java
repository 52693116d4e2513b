package org.riskset.dashboard.board;

import static org.riskset.base.Message.quote;

import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.riskset.analysis.Analysis;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.db.Sql;
import org.riskset.engine.Question;

/** Stores the dashboards. Changes to one cohort's take turns, under the lock of its main one. */
@Singleton
public final class Dashboards {
  private static final int MOST_DASHBOARDS = 20;

  /** The 20 that could always be pinned, and room for the standard ones. */
  private static final int MOST_PANELS = 30;

  private record Pinned(String dashboard, Panel panel) {}

  private final DataSource source;

  Dashboards(DataSource source) {
    this.source = source;
  }

  /** Lists a cohort's dashboards: the main one, and then the others from the oldest. */
  public List<Dashboard> of(String cohort) {
    return Sql.with(source, sql -> read(sql, cohort));
  }

  public static Dashboard find(List<Dashboard> all, String id) {
    return all.stream()
        .filter(dashboard -> dashboard.id().equals(id))
        .findFirst()
        .orElseThrow(
            () -> Refusal.notFound("This cohort has no such dashboard. It may have been deleted."));
  }

  private static List<Dashboard> read(Sql sql, String cohort) {
    Supplier<List<Pinned>> pinned =
        sql.queueQuery(
            "select dashboard, id, title, question from panel where cohort = ? order by added_at, id",
            row ->
                new Pinned(
                    row.getString(1),
                    new Panel(
                        row.getString(2), row.getString(3), Panel.Kind.ANALYSIS, row.getString(4))),
            cohort);
    Function<String, List<Panel>> panels =
        id ->
            pinned.get().stream()
                .filter(each -> each.dashboard().equals(id))
                .map(Pinned::panel)
                .toList();
    // A change creates the main dashboard's row before any other, so that row is the first.
    List<Dashboard> stored =
        sql.list(
            "select id, title, layout from dashboard where cohort = ? order by key",
            row -> {
              java.sql.Array layout = row.getArray(3);
              return new Dashboard(
                  row.getString(1),
                  row.getString(2),
                  layout == null ? null : List.of((String[]) layout.getArray()),
                  panels.apply(row.getString(1)));
            },
            cohort);
    return stored.isEmpty()
        ? List.of(new Dashboard(Dashboard.MAIN, "", null, panels.apply(Dashboard.MAIN)))
        : stored;
  }

  private void change(String cohort, BiConsumer<Sql, List<Dashboard>> work) {
    Sql.transaction(
        source,
        sql -> {
          sql.update(
              "insert into dashboard (cohort, id, title) values (?, ?, '') on conflict (cohort, id) do update set title = dashboard.title",
              cohort,
              Dashboard.MAIN);
          work.accept(sql, read(sql, cohort));
        });
  }

  /** Creates a dashboard that has only the headline figures. Its id says nothing of its title. */
  public Dashboard create(String cohort, String title) {
    String id = UUID.randomUUID().toString().substring(0, 8);
    List<String> layout = List.of(StandardPanels.HEADLINES);
    change(
        cohort,
        (sql, all) -> {
          checkTitle(all, id, title);
          if (all.size() >= MOST_DASHBOARDS) {
            throw Refusal.invalid(
                "A cohort has at most %s dashboards. Delete one first.", MOST_DASHBOARDS);
          }
          sql.update(
              "insert into dashboard (cohort, id, title, layout) values (?, ?, ?, ?)",
              cohort,
              id,
              title,
              layout.toArray(String[]::new));
        });
    return new Dashboard(id, title, layout, List.of());
  }

  public void rename(String cohort, String id, String title) {
    change(
        cohort,
        (sql, all) -> {
          checkTitle(all, find(all, id).id(), title);
          sql.update(
              "update dashboard set title = ? where cohort = ? and id = ?", title, cohort, id);
        });
  }

  private static void checkTitle(List<Dashboard> all, String id, String title) {
    Text.checkLine("title", title);
    if (all.stream()
        .anyMatch(other -> !other.id().equals(id) && other.title().equalsIgnoreCase(title))) {
      throw Refusal.conflict("Another dashboard is already called %s.", quote(title));
    }
  }

  /** Deletes a dashboard with its pinned panels. */
  public void delete(String cohort, String id) {
    change(
        cohort,
        (sql, all) -> {
          if (find(all, id).isMain()) {
            throw Refusal.invalid(
                "A cohort's first dashboard cannot be deleted. Remove its panels instead.");
          }
          sql.update("delete from panel where cohort = ? and dashboard = ?", cohort, id);
          sql.update("delete from dashboard where cohort = ? and id = ?", cohort, id);
        });
  }

  /** Pins an analysis at the end of a dashboard. */
  public void pin(StandardPanels standard, String id, String title, String question) {
    String cohort = standard.definition().id();
    Text.checkLine("title", title);
    Text.checkProse("question", question);
    if (Question.parse(question).analysis().has(Analysis.Trait.PATIENT_LEVEL)) {
      throw full();
    }
    change(
        cohort,
        (sql, all) -> {
          if (find(all, id).panels(standard).size() >= MOST_PANELS) {
            throw full();
          }
          sql.update(
              "insert into panel (id, cohort, dashboard, title, question, added_at) values (?, ?, ?, ?, ?, clock_timestamp())",
              UUID.randomUUID().toString(),
              cohort,
              id,
              title,
              question);
        });
  }

  private static Refusal full() {
    return Refusal.invalid(
        "A dashboard takes up to %s panels, and none that names patients.", MOST_PANELS);
  }

  /** Deletes a pinned panel from whichever dashboard has it. */
  public void unpin(String cohort, String panel) {
    if (Text.isPrintable(panel, false)) {
      change(cohort, (sql, all) -> unpin(sql, cohort, panel));
    }
  }

  private static void unpin(Sql sql, String cohort, String panel) {
    sql.update("delete from panel where cohort = ? and id = ?", cohort, panel);
  }

  /** Adds a standard panel at the end, unless the dashboard has it. */
  public void add(StandardPanels standard, String id, String key) {
    if (standard.all().stream().noneMatch(panel -> panel.key().equals(key))) {
      throw Refusal.invalid("Choose a panel from the list.");
    }
    arrange(
        standard,
        id,
        (sql, keys) -> {
          if (!keys.contains(key) && keys.add(key) && keys.size() > MOST_PANELS) {
            throw full();
          }
        });
  }

  public void remove(StandardPanels standard, String id, String key) {
    arrange(
        standard,
        id,
        (sql, keys) -> {
          if (keys.remove(key)) {
            unpin(sql, standard.definition().id(), key);
          }
        });
  }

  /** Swaps a panel with the one before it, or the one after. At an end it stays where it is. */
  public void move(StandardPanels standard, String id, String key, boolean earlier) {
    arrange(
        standard,
        id,
        (sql, keys) -> {
          int from = keys.indexOf(key);
          int to = from + (earlier ? -1 : 1);
          if (from < 0) {
            throw Refusal.conflict("Someone has removed that panel in the meantime.");
          }
          if (to >= 0 && to < keys.size()) {
            Collections.swap(keys, from, to);
          }
        });
  }

  private void arrange(StandardPanels standard, String id, BiConsumer<Sql, List<String>> edit) {
    String cohort = standard.definition().id();
    change(
        cohort,
        (sql, all) -> {
          List<String> keys =
              new ArrayList<>(find(all, id).panels(standard).stream().map(Panel::key).toList());
          edit.accept(sql, keys);
          sql.update(
              "update dashboard set layout = ? where cohort = ? and id = ?",
              keys.toArray(String[]::new),
              cohort,
              id);
        });
  }
}
