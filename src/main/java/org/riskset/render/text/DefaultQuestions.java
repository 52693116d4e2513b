package org.riskset.render.text;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.timeline.Variable;
import org.riskset.format.Spelling;

/**
 * Chooses the questions of the default dashboard and the ready-made reports, from a cohort's
 * definition.
 */
public record DefaultQuestions(Definition definition) {
  private static final int MOST_GROUPS = 8;
  private static final int MOST_TERMS = 6;
  private static final Pattern CARE = Pattern.compile("ward|icu|uci|uti|enfermaria|.*intensiv.*");
  private static final Pattern WARD = Pattern.compile("ward|enfermaria");
  private static final Pattern RESULT = Pattern.compile("positiv[eoa]");
  private static final Pattern PLACE = Pattern.compile("regi(on|ao)|district|distrito|estado|uf");

  public boolean hasCompetingRisks() {
    return Endpoint.of(definition, null, null, false).competing() != 0;
  }

  /**
   * Chooses cumulative incidence where outcomes compete, since Kaplan-Meier would overstate risk.
   */
  public String curve() {
    return hasCompetingRisks() ? "cumulative-incidence" : "kaplan-meier";
  }

  public Message curveTitle() {
    return hasCompetingRisks()
        ? Message.of("Cumulative incidence")
        : Message.of("Kaplan-Meier survival");
  }

  /**
   * Counts by week, or by month if the cohort has no population and so is unlikely to be an
   * epidemic.
   */
  public String epidemicCurve() {
    return definition.population().isEmpty() ? "surveillance?period=month" : "surveillance";
  }

  /** The categories that have few enough levels to draw. */
  public List<String> categories() {
    return Variable.covariates(definition).stream()
        .filter(
            v -> v.levels() != null && v.levels().size() > 1 && v.levels().size() <= MOST_GROUPS)
        .map(Variable::name)
        .toList();
  }

  /** The categories by which the population is divided. */
  public List<String> denominators() {
    return definition.population().stream()
        .limit(1)
        .flatMap(part -> part.levels().keySet().stream())
        .toList();
  }

  /** The divisions of the population, and any region or band of a number that it lacks. */
  public List<String> breakdowns() {
    Stream<String> others =
        definition.covariates().all().stream()
            .filter(
                c ->
                    c instanceof Covariate.Band band
                        ? !band.of().equals(Covariate.Band.ORIGIN)
                        : c instanceof Covariate.Category
                            && PLACE.matcher(Spelling.fold(c.name())).matches())
            .map(Covariate::name);
    return Stream.concat(denominators().stream(), others).distinct().toList();
  }

  /** A category whose levels name a ward or intensive care. */
  public Optional<String> care() {
    return withLevel(CARE);
  }

  /** A category with a level called positive. */
  public Optional<String> test() {
    return withLevel(RESULT);
  }

  /** The level of {@link #care} that is intensive care, or else the ward. */
  public String highestCare(String category) {
    return levels(category, CARE)
        .min(Comparator.comparing(level -> WARD.matcher(Spelling.fold(level)).matches()))
        .orElseThrow();
  }

  /** The level of {@link #test} that is a positive result. */
  public String positive(String category) {
    return levels(category, RESULT).findFirst().orElseThrow();
  }

  private Stream<String> levels(String category, Pattern wanted) {
    return requireNonNull(Variable.covariate(definition, category).levels()).names().stream()
        .filter(name -> wanted.matcher(Spelling.fold(name)).matches());
  }

  private Optional<String> withLevel(Pattern level) {
    return definition.covariates().recorded().stream()
        .filter(
            c ->
                c instanceof Covariate.Category category
                    && category.levels().size() <= MOST_GROUPS
                    && category.levels().names().stream()
                        .anyMatch(name -> level.matcher(Spelling.fold(name)).matches()))
        .map(Covariate::name)
        .findFirst();
  }

  /**
   * The first recorded covariates. Care and test results follow from the disease, and are left out.
   */
  public List<String> terms() {
    return definition.covariates().recorded().stream()
        .filter(c -> c instanceof Covariate.Quantity || categories().contains(c.name()))
        .map(Covariate::name)
        .filter(name -> !care().equals(Optional.of(name)) && !test().equals(Optional.of(name)))
        .limit(MOST_TERMS)
        .toList();
  }
}
