package org.riskset.intake.fhir.propose;

import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Spelling;
import org.riskset.intake.fhir.mapping.Selector;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** What a file offers for each question: its commonest codes, and those that the user looks for. */
final class Offers {
  static final String NONE = "none";
  private static final int MOST_FOUND_BY_NAME = 20;
  private static final int MOST_GROUPS = 20;
  private static final int MOST_IN_A_GROUP = 50;

  final List<Message> notes = new ArrayList<>();
  private final CodeSurvey survey;
  private final Interview interview;
  private final Map<ResourceType, List<CodeCount>> codes = new EnumMap<>(ResourceType.class);
  private final Map<String, Offer> listed = new LinkedHashMap<>();

  Offers(CodeSurvey survey, Interview interview) {
    this.survey = survey;
    this.interview = interview;
    Arrays.stream(ResourceType.values()).forEach(type -> codes.put(type, survey.codes(type)));
    add(whole(ResourceType.PATIENT));
    String typed = interview.given(FhirProposal.SEARCH).orElse("");
    Arrays.stream(typed.split(";", -1))
        .map(String::strip)
        .filter(group -> !group.isEmpty())
        .limit(MOST_GROUPS)
        .forEach(this::search);
    if (survey.count(ResourceType.ENCOUNTER) > 0) {
      add(whole(ResourceType.ENCOUNTER));
    }
    codes.forEach(
        (type, all) ->
            all.stream()
                .limit(FhirProposal.MOST_LISTED)
                .forEach(code -> add(Offer.of(type, code))));
  }

  /** Adds the question whose answer is any text. */
  void offerSearch() {
    String typed = interview.given(FhirProposal.SEARCH).orElse("");
    interview.decide(
        Question.of(
            FhirProposal.SEARCH,
            Message.of("Look for codes that the lists lack"),
            List.of(Choice.of(typed, Message.of("%s", typed)))),
        "");
  }

  private void add(Offer offer) {
    listed.putIfAbsent(offer.answer(), offer);
  }

  private Offer whole(ResourceType type) {
    return new Offer(
        type,
        List.of(),
        List.of(),
        type == ResourceType.PATIENT ? survey.deaths() : survey.count(type));
  }

  /**
   * Offers a group of codes such as {@code I63* I64}, or else the codes whose display has the text.
   */
  private void search(String group) {
    List<String> words =
        Arrays.stream(group.split("[,\\s]+", -1))
            .filter(word -> word.matches("[^*]+\\*?"))
            .limit(MOST_IN_A_GROUP)
            .toList();
    List<Offer> found = new ArrayList<>();
    codes.forEach(
        (type, all) -> {
          List<String> tokens =
              all.stream()
                  .filter(
                      code ->
                          words.stream()
                              .anyMatch(
                                  word ->
                                      Selector.Code.of(token(code.coding().system(), word))
                                          .matches(code.coding())))
                  .map(code -> code.coding().system())
                  .distinct()
                  .flatMap(system -> words.stream().map(word -> token(system, word)))
                  .distinct()
                  .toList();
          if (!tokens.isEmpty()) {
            found.add(of(type, tokens));
          }
        });
    if (found.isEmpty()) {
      String text = Spelling.fold(group);
      codes.forEach(
          (type, all) ->
              all.stream()
                  .filter(code -> Spelling.fold(code.title()).contains(text))
                  .limit(MOST_FOUND_BY_NAME)
                  .forEach(code -> found.add(Offer.of(type, code))));
    }
    found.forEach(this::add);
    notes.add(
        found.isEmpty()
            ? Message.of("No code in the file matches %s.", quote(group))
            : Message.of("What matches %s is now at the top of the lists.", quote(group)));
  }

  private static String token(String system, String word) {
    return word.contains("|") ? word : system + "|" + word;
  }

  private Offer of(ResourceType type, List<String> tokens) {
    List<Selector.Code> wanted = tokens.stream().map(Selector.Code::of).toList();
    List<CodeCount> found =
        codes.getOrDefault(type, List.of()).stream()
            .filter(code -> wanted.stream().anyMatch(one -> one.matches(code.coding())))
            .toList();
    return new Offer(type, tokens, found, found.stream().mapToInt(CodeCount::count).sum());
  }

  /** Reads an answer, which need not be one that is listed. */
  Optional<Offer> read(@Nullable String answer) {
    if (answer == null || listed.containsKey(answer)) {
      return Optional.ofNullable(answer).map(listed::get);
    }
    String[] parts = answer.split(":", 2);
    ResourceType type = ResourceType.named(parts[0]);
    if (type == null || type == ResourceType.PATIENT) {
      return Optional.empty();
    }
    if (parts.length == 1) {
      return Optional.of(whole(type));
    }
    List<String> tokens = List.of(parts[1].split(",", -1));
    boolean sound =
        tokens.size() <= MOST_IN_A_GROUP * MOST_GROUPS
            && tokens.stream()
                .allMatch(token -> CohortPlan.isLine(token) && Selector.Code.isToken(token));
    return sound ? Optional.of(of(type, tokens)) : Optional.empty();
  }

  /** Lists the offers that fit a question, with the one that has been given as its answer. */
  List<Choice> choices(String id, Predicate<Offer> fits) {
    Stream<Offer> given =
        read(interview.given(id).orElse(null)).stream()
            .filter(offer -> !listed.containsKey(offer.answer()));
    return Stream.concat(given, listed.values().stream()).filter(fits).map(Offer::choice).toList();
  }

  /** Finds the one offer that has the name or the label of an outcome or a covariate. */
  @Nullable String named(String name, @Nullable String label, Predicate<Offer> fits) {
    List<Offer> same =
        listed.values().stream()
            .filter(fits)
            .filter(
                offer ->
                    !offer.tokens().isEmpty()
                        && (offer.name().equals(name) || offer.title().equals(label)))
            .toList();
    return same.size() == 1 ? same.get(0).answer() : null;
  }

  /**
   * Asks a question whose choices are some others, and then the offers that fit.
   *
   * @param about the question's kind, which its id starts with
   */
  @Nullable String ask(
      String about,
      String id,
      Message message,
      List<Choice> others,
      Predicate<Offer> fits,
      @Nullable String proposed) {
    List<Choice> all = Stream.concat(others.stream(), choices(id, fits).stream()).toList();
    return interview.decide(new Question(about, id, null, message, all, false), proposed);
  }

  static Choice none() {
    return Choice.of(NONE, Message.of("None"));
  }

  /** The number of questions of a kind to ask: those that have been answered, and two more. */
  int slots(String about, int most) {
    int last =
        IntStream.rangeClosed(1, most)
            .filter(
                slot ->
                    interview
                        .given(about + ":" + slot)
                        .filter(answer -> !answer.equals(NONE))
                        .isPresent())
            .max()
            .orElse(1);
    int answered =
        IntStream.rangeClosed(1, most)
            .filter(slot -> interview.given(about + ":" + slot).isPresent())
            .max()
            .orElse(1);
    return Math.min(most, Math.max(last + 2, answered));
  }
}
