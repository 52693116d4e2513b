package org.riskset.intake.fhir.propose;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.format.Spelling;
import org.riskset.intake.fhir.mapping.PatientField;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** Asks where each covariate comes from, and declares those of a new cohort. */
final class CovariateQuestions {
  private static final int MOST = 50;
  private static final String ABOUT = FhirProposal.COVARIATE;
  private static final PatientField GENDER = new PatientField("gender", "");
  private static final Set<String> NAMES_OF_SEX = Set.of("sex", "sexo", "gender", "genero");
  private static final Set<String> FEMALE = Set.of("f", "female", "feminino", "mulher");
  private static final Set<String> MALE = Set.of("m", "male", "masculino", "homem");
  private static final Set<String> YES = Set.of("yes", "y", "sim", "s", "true", "1");

  private final Offers offers;
  private final CohortPlan cohort;
  private final Interview interview;
  private final ObjectNode mapping;

  /** The Patient's fields that have a few values, by the answer that names each. */
  private final Map<String, Map.Entry<PatientField, CodeCount>> traits = new LinkedHashMap<>();

  CovariateQuestions(
      CodeSurvey survey,
      Offers offers,
      CohortPlan cohort,
      Interview interview,
      ObjectNode mapping) {
    this.offers = offers;
    this.cohort = cohort;
    this.interview = interview;
    this.mapping = mapping;
    survey.fields().entrySet().stream()
        .filter(
            field ->
                !PatientQuestions.identifies(field.getKey()) && !field.getValue().words().isEmpty())
        .forEach(field -> traits.put(PatientQuestions.answer(field.getKey()), field));
  }

  void ask() {
    Definition existing = cohort.existing();
    if (existing != null) {
      existing.covariates().recorded().stream()
          .limit(MOST)
          .forEach(covariate -> askOf(covariate, existing));
      return;
    }
    Set<String> chosen = new HashSet<>();
    for (int slot = 1; slot <= offers.slots(ABOUT, MOST); slot++) {
      String gender = PatientQuestions.answer(GENDER);
      String answer =
          offers.ask(
              ABOUT,
              ABOUT + ":" + slot,
              Message.of("Covariate %s", slot),
              withTraits(),
              offer -> !offer.tokens().isEmpty(),
              slot == 1 && traits.containsKey(gender) ? gender : Offers.NONE);
      if (answer != null && chosen.add(answer)) {
        Optional.ofNullable(traits.get(answer))
            .ifPresent(trait -> addTrait(trait.getKey(), trait.getValue()));
        offers.read(answer).ifPresent(this::add);
      }
    }
  }

  private List<Choice> withTraits() {
    return Stream.concat(
            Stream.of(Offers.none()),
            traits.values().stream()
                .map(trait -> PatientQuestions.choice(trait.getKey(), trait.getValue())))
        .toList();
  }

  private void put(String name, ObjectNode source) {
    mapping.withObjectProperty("covariates").set(name, source);
  }

  private void addTrait(PatientField field, CodeCount found) {
    ObjectNode source = PatientQuestions.source(field);
    if (field.equals(GENDER)) {
      List<String> levels =
          Stream.concat(Stream.of("female", "male"), found.words().values().stream())
              .distinct()
              .filter(level -> !level.equals("unknown"))
              .toList();
      source.putObject("values").putNull("unknown");
      put(cohort.addCovariate("sex", levels), source);
    } else {
      addCategory(PatientQuestions.title(field), found.words(), source);
    }
  }

  private String addCategory(String name, Map<String, String> words, ObjectNode source) {
    words.forEach(
        (spelling, level) -> {
          if (!spelling.equals(level)) {
            source.withObjectProperty("values").put(spelling, level);
          }
        });
    String added = cohort.addCovariate(name, new LinkedHashSet<>(words.values()));
    put(added, source);
    return added;
  }

  /** A number or a category takes the Observations' values. Anything else is no until it occurs. */
  private void add(Offer offer) {
    ObjectNode source = offer.selector();
    String name;
    if (offer.isNumber()) {
      name = cohort.addCovariate(offer.name(), List.of());
      String unit = offer.found().get(0).unit();
      if (!unit.isEmpty()) {
        source.put("unit", unit);
        cohort.annotate(name, "unit", unit.equals("mm[Hg]") ? "mmHg" : unit);
      }
      put(name, source);
    } else if (!offer.words().isEmpty()) {
      name = addCategory(offer.name(), offer.words(), source);
    } else {
      name = cohort.addCovariate(offer.name(), List.of("no", "yes"));
      put(name, source.put("from", "no").put("to", "yes"));
    }
    cohort.annotate(name, "label", offer.title());
  }

  private void askOf(RecordedCovariate covariate, Definition definition) {
    String name = covariate.name();
    boolean number = covariate instanceof Covariate.Quantity;
    if (!number && !(covariate instanceof Covariate.Category)) {
      return;
    }
    List<String> levels = cohort.levels(name);
    Predicate<Offer> fits =
        offer ->
            !offer.tokens().isEmpty()
                && number == offer.isNumber()
                && (number || levels.size() == 2 || !offer.words().isEmpty());
    String proposed =
        NAMES_OF_SEX.contains(Spelling.fold(name))
                && !number
                && traits.containsKey(PatientQuestions.answer(GENDER))
            ? PatientQuestions.answer(GENDER)
            : offers.named(name, covariate.label(), fits);
    String title = quote(requireNonNullElse(covariate.label(), name));
    String answer =
        offers.ask(
            ABOUT,
            ABOUT + ":" + name,
            Message.of("The covariate %s", title),
            number ? List.of(Offers.none()) : withTraits(),
            fits,
            requireNonNullElse(proposed, Offers.NONE));
    if (answer != null && traits.containsKey(answer)) {
      PatientField field = traits.get(answer).getKey();
      put(name, field.equals(GENDER) ? gender(levels) : PatientQuestions.source(field));
    }
    offers
        .read(answer)
        .ifPresent(
            offer -> {
              ObjectNode source = offer.selector();
              if (number) {
                askUnit(
                    name,
                    title,
                    offer.found().get(0).unit(),
                    definition.protocol().guidanceOf(name).unit(),
                    source);
              } else if (offer.words().isEmpty()) {
                askSwitch(name, title, offer, levels, source);
              }
              put(name, source);
            });
  }

  /** M may stand for "mulher", so the sexes are translated only if both are recognised. */
  private static ObjectNode gender(List<String> levels) {
    ObjectNode source = PatientQuestions.source(GENDER);
    Optional<String> female =
        levels.stream().filter(level -> FEMALE.contains(Spelling.fold(level))).findFirst();
    Optional<String> male =
        levels.stream().filter(level -> MALE.contains(Spelling.fold(level))).findFirst();
    if (female.isPresent() && male.isPresent()) {
      source.putObject("values").put("female", female.get()).put("male", male.get());
    }
    if (levels.stream().noneMatch("unknown"::equalsIgnoreCase)) {
      source.withObjectProperty("values").putNull("unknown");
    }
    return source;
  }

  private void askUnit(
      String name, String title, String ofFile, @Nullable String ofCohort, ObjectNode source) {
    String unit = ofFile;
    if (ofCohort != null
        && !ofCohort.replaceAll("[\\[\\] ]", "").equals(ofFile.replaceAll("[\\[\\] ]", ""))) {
      Message message =
          Message.of(
              "The cohort has %s in %s, and the file in %s. Is that the same unit?",
              title, quote(ofCohort), quote(ofFile));
      List<Choice> choices =
          List.of(
              Choice.of("true", Message.of("Yes")),
              Choice.of("false", Message.of("No: these rows are problems")));
      unit =
          "true"
                  .equals(
                      interview.decide(
                          new Question("units", "units:" + name, null, message, choices, false),
                          null))
              ? ofFile
              : ofCohort;
    }
    if (!unit.isEmpty()) {
      source.put("unit", unit);
    }
  }

  private void askSwitch(
      String name, String title, Offer offer, List<String> levels, ObjectNode source) {
    List<String> yes = levels.stream().filter(level -> YES.contains(Spelling.fold(level))).toList();
    boolean clear = yes.size() == 1 && !levels.contains("2");
    Message message = Message.of("What is %s from the first %s on?", title, quote(offer.title()));
    List<Choice> choices =
        levels.stream().map(level -> Choice.of(level, Message.of("%s", level))).toList();
    String to =
        interview.decide(
            new Question("to", "to:" + name, null, message, choices, false),
            clear ? yes.get(0) : null);
    if (to != null) {
      source.put("from", levels.get(1 - levels.indexOf(to))).put("to", to);
    }
  }
}
