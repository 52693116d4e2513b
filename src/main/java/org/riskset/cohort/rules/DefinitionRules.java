package org.riskset.cohort.rules;

import static org.riskset.base.Message.quote;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Covariates;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.Variable;

/**
 * Validates definitions, and refuses amendments that would change the meaning of recorded events.
 */
public final class DefinitionRules {
  public static final int MOST_COVARIATES = 200;

  /**
   * Limits the work for one derived value, which formulas of formulas could double at each step.
   */
  private static final int MOST_STEPS = 1000;

  private static final Pattern ID = Pattern.compile("[a-z0-9][a-z0-9-]{0,62}");
  private static final Pattern NAME = Pattern.compile("[\\p{L}0-9_]{1,63}");
  private static final List<String> RESERVED =
      List.of("patient", "start", "stop", "status", "event", "outcome", "site", "origin");

  private DefinitionRules() {}

  public static boolean isId(String text) {
    return ID.matcher(text).matches();
  }

  public static boolean isReserved(String name) {
    return RESERVED.contains(name);
  }

  public static void check(Definition definition) {
    if (!isId(definition.id())) {
      throw Refusal.invalid(
          "The id %s must be up to 63 lower-case letters, digits and hyphens, and not start with a hyphen.",
          quote(definition.id()));
    }
    Text.checkLine("name", definition.name());
    Stream.ofNullable(definition.protocol().originLabel())
        .forEach(label -> Text.checkLine("originLabel", label));
    if (definition.description() != null) {
      Text.checkProse("description", definition.description());
    }
    if (definition.contactDays() != null && definition.contactDays() < 1) {
      throw Refusal.invalid("contactDays must be at least 1.");
    }
    if (definition.minimumCell() < 1) {
      throw Refusal.invalid("minimumCell must be at least 1.");
    }
    if (definition.outcomes().isEmpty()
        || definition.outcomes().size() > Definition.MOST_OUTCOMES) {
      throw Refusal.invalid("outcomes must list from 1 to %s outcomes.", Definition.MOST_OUTCOMES);
    }
    if (definition.covariates().all().size() > MOST_COVARIATES) {
      throw Refusal.invalid("A cohort has at most %s covariates.", MOST_COVARIATES);
    }
    Set<String> names = new HashSet<>();
    definition.outcomes().forEach(outcome -> checkName(outcome.name(), outcome.label(), names));
    Covariates covariates = definition.covariates();
    covariates.all().forEach(covariate -> checkName(covariate.name(), covariate.label(), names));
    // The derivations come first, since the other checks follow them.
    checkEach(covariates, covariate -> checkDerivation(covariates, covariate));
    checkEach(covariates, covariate -> checkCovariate(definition, covariate));
    covariates.analysed().stream()
        .filter(Covariate.Ticked.class::isInstance)
        .forEach(ticked -> checkName(ticked.name(), null, names));
    if (covariates.analysed().size() > MOST_COVARIATES) {
      throw Refusal.invalid(
          "A cohort has at most %s covariates, counting one for each level of a list of choices.",
          MOST_COVARIATES);
    }
    checkPopulation(definition);
    ProtocolRules.check(definition);
  }

  private static void checkEach(Covariates covariates, Consumer<Covariate> check) {
    for (Covariate covariate : covariates.all()) {
      try {
        check.accept(covariate);
      } catch (Refusal refusal) {
        throw refusal.within(Message.of("Covariate %s", covariate.name()));
      }
    }
  }

  static void checkSpelling(String name, @Nullable String label) {
    if (label != null) {
      Text.checkLine("label", label);
    }
    if (!NAME.matcher(name).matches()) {
      throw Refusal.invalid(
          "The name %s must be up to 63 letters, digits and underscores. Free text goes in its label.",
          quote(name));
    }
  }

  private static void checkName(String name, @Nullable String label, Set<String> taken) {
    checkSpelling(name, label);
    if (RESERVED.contains(name)) {
      throw Refusal.invalid(
          "The name %s is reserved. Choose one that is not among: %s.",
          quote(name), String.join(", ", RESERVED));
    }
    if (!taken.add(name)) {
      throw Refusal.invalid(
          "The name %s is used twice. Each covariate and outcome needs its own.", quote(name));
    }
  }

  private static void checkCovariate(Definition definition, Covariate covariate) {
    if (covariate instanceof RecordedCovariate recorded) {
      recorded.checkSettings();
    } else if (covariate instanceof Covariate.Band band) {
      checkBand(definition, band);
    } else {
      var unused =
          Variable.covariate(definition, covariate.name()); // refuses inputs of the wrong kind
    }
  }

  private static void checkBand(Definition definition, Covariate.Band band) {
    band.levels().check();
    if (band.levels().size() != band.cuts().size() + 1) {
      throw Refusal.invalid(
          "%s cuts make %s bands, but levels lists %s.",
          band.cuts().size(), band.cuts().size() + 1, band.levels().size());
    }
    for (int cut = 1; cut < band.cuts().size(); cut++) {
      if (band.cuts().get(cut - 1) >= band.cuts().get(cut)) {
        throw Refusal.invalid("cuts must increase.");
      }
    }
    if (band.of().equals(Covariate.Band.ORIGIN)) {
      if (definition.clock() != Clock.DATE) {
        throw Refusal.invalid("A band of the origin needs the date clock.");
      }
      return;
    }

    if (Variable.covariate(definition, band.of()).levels() != null) {
      throw Refusal.invalid("A band is cut from a number, and %s is a category.", band.of());
    }
  }

  /** Refuses a derivation that loops, names an undeclared covariate, or takes too many steps. */
  private static void checkDerivation(Covariates covariates, Covariate covariate) {
    Deque<Covariate> waiting = new ArrayDeque<>(List.of(covariate));
    for (int steps = 0; !waiting.isEmpty(); steps++) {
      if (steps > MOST_STEPS) {
        throw Refusal.tooLarge(
            "Its calculation reads covariates more than %s times, or goes round in a loop.",
            MOST_STEPS);
      }
      Covariate next = waiting.remove();
      boolean ofOrigin =
          next instanceof Covariate.Band band && band.of().equals(Covariate.Band.ORIGIN);
      for (String name :
          next instanceof Covariate.Derived derived && !ofOrigin
              ? derived.inputs()
              : List.<String>of()) {
        Covariate input = covariates.find(name);
        if (input == null) {
          throw Refusal.invalid(
              "There is no covariate %s to derive it from. %s",
              quote(name), Words.remedy(name, covariates.names()));
        }
        if (name.equals(covariate.name())) {
          throw Refusal.invalid("It is derived from itself.");
        }
        // A formula reads each input once more, to see whether it is known.
        waiting.addAll(Collections.nCopies(next instanceof Covariate.Formula ? 2 : 1, input));
      }
    }
  }

  private static void checkPopulation(Definition definition) {
    Set<Map<String, String>> seen = new HashSet<>();
    for (Definition.Population part : definition.population()) {
      if (!(part.size() > 0)) {
        throw Refusal.invalid("population: each size must be above 0.");
      }
      if (!part.levels().keySet().equals(definition.population().get(0).levels().keySet())) {
        throw Refusal.invalid(
            "population: every item must name the same categories, or people would be counted twice.");
      }
      if (!seen.add(part.levels())) {
        throw Refusal.invalid("population: %s is listed twice.", part.levels().toString());
      }
      part.levels().forEach((name, level) -> checkPopulationLevel(definition, name, level));
    }
  }

  private static void checkPopulationLevel(Definition definition, String name, String level) {
    if (name.equals(Variable.SITE)) {
      Text.checkLine("site", level);
      return;
    }
    Levels levels =
        definition.covariates().find(name) == null
            ? null
            : Variable.covariate(definition, name).levels();
    if (levels == null) {
      throw Refusal.invalid("population: %s is not a category of this cohort.", quote(name));
    }
    if (levels.code(level) < 0) {
      throw Refusal.invalid(
          "population: %s has no level %s. %s",
          name, quote(level), Words.remedy(level, levels.names()));
    }
  }

  /**
   * Refuses an amendment under which recorded events, or earlier requests, would mean something
   * else.
   */
  public static void checkAmendment(Definition before, Definition after) {
    ProtocolRules.checkAmendment(before.protocol(), after.protocol());
    checkFixed("clock", before.clock(), after.clock());
    checkFixed("unit", before.unit(), after.unit());
    checkFixed("followUp", before.followUp(), after.followUp());
    Levels.checkKept("outcomes", before.outcomeNames(), after.outcomeNames());
    for (Definition.Outcome outcome : before.outcomes()) {
      if (outcome.terminal()
          != after.outcomes().get(after.outcomeIndex(outcome.name())).terminal()) {
        throw Refusal.conflict(
            "Whether %s is terminal cannot change once events are recorded. Add another outcome.",
            outcome.name());
      }
    }
    for (Covariate old : before.covariates().all()) {
      Covariate amended = after.covariates().find(old.name());
      if (amended == null) {
        throw Refusal.conflict(
            "The covariate %s cannot be removed or renamed once events are recorded. Its label may change.",
            old.name());
      }
      if (old instanceof RecordedCovariate was && old.getClass().equals(amended.getClass())) {
        was.checkAmendment((RecordedCovariate) amended);
      } else if (!isSameDerivation(old, amended)) {
        throw Refusal.conflict(
            "The meaning of %s cannot change once events are recorded. Add a covariate under another name.",
            old.name());
      }
    }
  }

  private static boolean isSameDerivation(Covariate old, Covariate amended) {
    if (old instanceof Covariate.Band was && amended instanceof Covariate.Band now) {
      return was.equals(
          new Covariate.Band(
              now.name(), was.label(), now.of(), now.cuts(), now.levels(), now.closedLeft()));
    }
    if (old instanceof Covariate.Formula was && amended instanceof Covariate.Formula now) {
      return was.expression().equals(now.expression());
    }
    return old instanceof Covariate.Baseline was
        && amended instanceof Covariate.Baseline now
        && was.of().equals(now.of());
  }

  private static void checkFixed(String field, Enum<?> before, Enum<?> after) {
    if (!before.equals(after)) {
      throw Refusal.conflict(
          "%s cannot change from %s once events are recorded. Create another cohort.",
          field, Words.of(before));
    }
  }
}
