package org.riskset.dashboard.map;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import jakarta.inject.Singleton;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.Variable;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.live.LiveCohorts;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.render.map.Outlines;
import org.riskset.result.Results;
import org.riskset.result.shape.RecordReader;
import org.riskset.result.shape.RecordShape;

/** Stores the maps. The outlines of one in use stay in memory until its file is replaced. */
@Singleton
public final class AreaMaps {
  private record Row(@Nullable String property, String source, Digest digest) {}

  private record Parsed(Outlines outlines, long bytes) {}

  private static final class Slot implements MemoryCache.Kept {
    volatile @Nullable Parsed parsed;

    @Override
    public long bytes() {
      Parsed held = parsed;
      return held == null ? 0 : held.bytes();
    }
  }

  private final DataSource source;
  private final MemoryCache cache;
  private final LiveCohorts live;

  AreaMaps(DataSource source, MemoryCache cache, LiveCohorts live) {
    this.source = source;
    this.cache = cache;
    this.live = live;
  }

  /** The categories that can have a map: those with levels, and the site. */
  public static List<String> categories(Definition definition) {
    return Stream.concat(
            Variable.covariates(definition).stream()
                .filter(each -> each.levels() != null)
                .map(Variable::name),
            Stream.of(Variable.SITE))
        .toList();
  }

  /** A category's levels in order, each with its label. */
  public static Map<String, String> levels(Snapshot snapshot, String category, Language language) {
    checkCategory(snapshot.definition(), category);
    ResultLabels labels = new ResultLabels(snapshot.definition(), language);
    Map<String, String> levels = new LinkedHashMap<>();
    requireNonNull(Variable.named(snapshot.definition(), snapshot.sites(), category).levels())
        .names()
        .forEach(level -> levels.put(level, labels.level(category, level)));
    return levels;
  }

  /** The levels that a category has now. */
  public Map<String, String> levels(Head head, String category, Language language) {
    return levels(live.current(head), category, language);
  }

  private static void checkCategory(Definition definition, String category) {
    List<String> known = categories(definition);
    if (!known.contains(category)) {
      throw Refusal.notFound(
          "This cohort has no category %s. %s", quote(category), Words.remedy(category, known));
    }
  }

  /** The categories whose maps can be drawn, from the oldest. */
  public List<String> drawable(Head head) {
    return stored(head, "property is not null");
  }

  /** The categories that have a file, whether or not its property has been chosen. */
  public List<String> all(Head head) {
    return stored(head, "true");
  }

  private List<String> stored(Head head, String condition) {
    List<String> found =
        Sql.with(
            source,
            sql ->
                sql.list(
                    "select category from area_map where cohort = ? and "
                        + condition
                        + " order by key",
                    row -> row.getString(1),
                    head.id()));
    return found.isEmpty()
        ? found
        : found.stream().filter(categories(head.definition())::contains).toList();
  }

  public AreaMap get(Head head, String category) {
    checkCategory(head.definition(), category);
    Row row =
        Sql.with(
                source,
                sql ->
                    sql.first(
                        "select property, source, digest from area_map where cohort = ? and category = ?",
                        found ->
                            new Row(
                                found.getString(1),
                                found.getString(2),
                                new Digest(found.getBytes(3))),
                        head.id(),
                        category))
            .orElseThrow(() -> noMap(category));
    MemoryCache.Key key = new MemoryCache.Key(head.key(), List.of(Slot.class, row.digest()));
    Slot slot = cache.get(key, Slot.class, Slot::new);
    Parsed parsed = slot.parsed;
    if (parsed == null) {
      parsed = parse(head, category, row.digest());
      slot.parsed = parsed;
      cache.weigh(key);
    }
    return new AreaMap(category, row.property(), row.source(), parsed.outlines());
  }

  private Parsed parse(Head head, String category, Digest digest) {
    String json =
        Sql.with(
                source,
                sql ->
                    sql.first(
                        "select outlines from area_map where cohort = ? and category = ? and digest = ?",
                        row -> row.getString(1),
                        head.id(),
                        category,
                        digest))
            .orElseThrow(() -> noMap(category));
    return new Parsed(
        (Outlines) RecordReader.plain().read(RecordShape.type(Outlines.class), Json.parse(json)),
        8L * json.length());
  }

  private static Refusal noMap(String category) {
    return Refusal.notFound("There is no map for %s.", quote(category));
  }

  /** Stores a map, in place of any that its category has. */
  public void put(Head head, AreaMap map) {
    checkCategory(head.definition(), map.category());
    if (!map.source().isEmpty()) {
      Text.checkLine("source", map.source());
    }
    List<String> properties = map.outlines().properties();
    if (properties.isEmpty()) {
      throw Refusal.invalid("The file's features have no property that could name them.");
    }
    if (map.property() != null && !properties.contains(map.property())) {
      throw Refusal.invalid(
          "The file's features have no property %s. %s",
          quote(map.property()), Words.remedy(map.property(), properties));
    }
    String json = Results.tree(map.outlines()).toString();
    Sql.transaction(
        source,
        sql ->
            sql.update(
                "insert into area_map (cohort, category, property, source, outlines, digest) values (?, ?, nullif(?, ''), ?, ?, ?) on conflict (cohort, category) do update set property = excluded.property, source = excluded.source, outlines = excluded.outlines, digest = excluded.digest",
                head.id(),
                map.category(),
                requireNonNullElse(map.property(), ""),
                map.source(),
                json,
                Digest.of(json)));
  }

  public void delete(Head head, String category) {
    checkCategory(head.definition(), category);
    if (Sql.with(
            source,
            sql ->
                sql.update(
                    "delete from area_map where cohort = ? and category = ?", head.id(), category))
        == 0) {
      throw noMap(category);
    }
  }
}
