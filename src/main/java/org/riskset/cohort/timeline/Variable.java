package org.riskset.cohort.timeline;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Ticks;

/**
 * Something that has a value in every segment of a timeline: a covariate, the site, or whether a
 * non-terminal outcome has happened yet.
 *
 * @param levels what its codes stand for, or null if it can only be a number
 * @param numeric whether it enters a model as a number. An outcome does, and also has levels.
 * @param decoder converts a number or a code that is not NaN to its value
 */
public record Variable(
    String name,
    @Nullable Levels levels,
    boolean numeric,
    Reader reader,
    DoubleFunction<Value> decoder) {
  public static final String SITE = "site";

  /** The day of the first entry, since 1970. No covariate can have a name with a space. */
  public static final String ENTRY_DAY = "entry day";

  private static final Levels NOT_YET_AND_SINCE = new Levels(List.of("0", "1"));

  /** Gives a number or a level's code, or NaN where it is not known. */
  @FunctionalInterface
  public interface Reader {
    double value(Timeline timeline, int segment);
  }

  /**
   * Finds any variable that a request may name. Sites are not declared, so the caller passes those
   * in use.
   */
  public static Variable named(Definition definition, Levels sites, String name) {
    if (definition.covariates().find(name) != null) {
      return covariate(definition, name);
    }
    if (name.equals(ENTRY_DAY)) {
      return new Variable(
          name,
          null,
          true,
          (timeline, segment) -> (double) Math.floorDiv(timeline.entry(), Ticks.PER_UNIT),
          Value.Amount::new);
    }
    if (name.equals(SITE)) {
      return ofLevels(
          name,
          sites,
          (timeline, segment) -> {
            String site = timeline.site(segment);
            return site == null ? Double.NaN : sites.code(site);
          });
    }
    int outcome = definition.outcomeIndex(name);
    if (outcome < 0) {
      List<String> names = new ArrayList<>(definition.covariates().names());
      names.add(SITE);
      throw Refusal.invalid(
          "This cohort has no covariate %s. %s", quote(name), Words.remedy(name, names));
    }
    if (definition.outcomes().get(outcome).terminal()) {
      throw Refusal.invalid(
          "%s is terminal: nobody is at risk after it, so it cannot be a covariate.", name);
    }
    return new Variable(
        name,
        NOT_YET_AND_SINCE,
        true,
        (timeline, segment) -> (timeline.outcomesBefore(segment) >> outcome) & 1,
        Value.Amount::new);
  }

  /** Finds a covariate, and refuses one that analyses cannot use. */
  public static Variable covariate(Definition definition, String name) {
    Covariate covariate = definition.covariates().find(name);
    if (covariate == null) {
      throw Refusal.invalid(
          "This cohort has no covariate %s. %s",
          quote(name), Words.remedy(name, definition.covariates().names()));
    }
    if (covariate instanceof Covariate.StaffOnly) {
      throw Refusal.invalid(
          "%s is a date or free text. Only the staff see it, and it cannot be analysed.", name);
    }
    if (covariate instanceof Covariate.Choices choices) {
      throw Refusal.invalid(
          "%s is a list of choices. Use the no/yes category of one level, such as %s.",
          name, name + "_" + choices.levels().name(0));
    }
    if (covariate instanceof Covariate.Ticked ticked) {
      return ticked(definition, ticked);
    }
    if (covariate instanceof Covariate.Formula formula) {
      Reader reader = FormulaReader.of(definition, formula.expression());
      return new Variable(name, null, true, orLagged(name, reader), Value.Amount::new);
    }
    if (covariate instanceof Covariate.Band band) {
      return band(definition, band);
    }
    if (covariate instanceof Covariate.Baseline baseline) {
      Variable source = covariate(definition, baseline.of());
      return new Variable(
          name,
          source.levels(),
          source.numeric(),
          (timeline, segment) -> source.value(timeline, 0),
          source.decoder());
    }
    int slot = definition.covariates().slot(name);
    RecordedCovariate recorded = definition.covariates().inSlot(slot);
    Levels levels = recorded instanceof Covariate.Category category ? category.levels() : null;
    return new Variable(
        name,
        levels,
        levels == null,
        (timeline, segment) -> timeline.value(segment, slot),
        recorded::decode);
  }

  /** A derived covariate is calculated, unless a {@link Lag} has stored its values. */
  private static Reader orLagged(String name, Reader calculated) {
    return (timeline, segment) -> {
      int slot = timeline.laggedSlot(name);
      return slot < 0 ? calculated.value(timeline, segment) : timeline.value(segment, slot);
    };
  }

  private static Variable ofLevels(String name, Levels levels, Reader reader) {
    return new Variable(
        name, levels, false, reader, code -> new Value.Level(levels.name((int) code)));
  }

  private static Variable ticked(Definition definition, Covariate.Ticked ticked) {
    int slot = definition.covariates().slot(ticked.of());
    return ofLevels(
        ticked.name(),
        Covariate.Ticked.NO_AND_YES,
        orLagged(
            ticked.name(),
            (timeline, segment) -> {
              double bits = timeline.value(segment, slot);
              return Double.isNaN(bits) ? Double.NaN : (double) ((long) bits >> ticked.index() & 1);
            }));
  }

  private static Variable band(Definition definition, Covariate.Band band) {
    Reader source =
        band.of().equals(Covariate.Band.ORIGIN)
            ? (timeline, segment) -> Ticks.toUnits(timeline.origin())
            : covariate(definition, band.of()).reader();
    double[] cuts = band.cuts().stream().mapToDouble(Double::doubleValue).toArray();
    return ofLevels(
        band.name(),
        band.levels(),
        orLagged(
            band.name(),
            (timeline, segment) -> {
              double value = source.value(timeline, segment);
              int level = 0;
              while (level < cuts.length
                  && (band.closedLeft() ? value >= cuts[level] : value > cuts[level])) {
                level++;
              }
              return Double.isNaN(value) ? Double.NaN : level;
            }));
  }

  public double value(Timeline timeline, int segment) {
    return reader.value(timeline, segment);
  }

  /** Converts a number or a code of this variable to the value that would be recorded. */
  public Value decode(double value) {
    return Double.isNaN(value) ? Value.UNKNOWN : decoder.apply(value);
  }

  /** Every covariate that analyses have, in order. */
  public static List<Variable> covariates(Definition definition) {
    return definition.covariates().names().stream()
        .map(name -> covariate(definition, name))
        .toList();
  }
}
