package org.riskset.intake.question;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Spelling;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.question.Question.Choice;

/**
 * Decides what each code of a status column means. A word such as "dead" is evidence; a number
 * never is.
 */
public final class StatusCodes {
  public static final String CENSORED = "censored";
  private static final String LOST = "lost";
  private static final String UNKNOWN = "unknown";
  private static final String DEATH = Question.OUTCOME + CohortPlan.DEATH;

  /** What a new cohort calls an outcome that has no name. "event" is reserved. */
  public static final String UNNAMED_OUTCOME = "endpoint";

  private static final Pattern DEAD =
      Pattern.compile("dead|died|death|deceased|obito|mort[oae]|faleceu|falecid[oa]");
  private static final Pattern ALIVE =
      Pattern.compile(
          "alive|living|viv[oa]|censored|censor|censurad[oa]|censura|em (seguimento|acompanhamento)");
  private static final Pattern GONE =
      Pattern.compile("lost( to follow[ -]?up)?|ltfu|perdid[oa]|perda( de seguimento)?");
  private static final Pattern YES = Pattern.compile("yes|y|sim|s|true|verdadeiro");
  private static final Pattern NO = Pattern.compile("no|n|nao|false|falso");

  private StatusCodes() {}

  static String prefix(Column column) {
    return "code:" + column.name() + ":";
  }

  public static Question question(Column column, String code, CohortPlan cohort) {
    List<Choice> choices = new ArrayList<>();
    choices.add(Choice.of(CENSORED, Message.of("No outcome by then (censored)")));
    outcomesFor(column, code, cohort).forEach(name -> choices.add(outcomeChoice(name)));
    choices.add(Choice.of(LOST, Message.of("Lost to follow-up")));
    choices.add(Choice.of(UNKNOWN, Message.of("Not known: these rows are problems")));
    int rows = code.isEmpty() ? column.blank() : column.counts().getOrDefault(code, 0);
    Message what =
        code.isEmpty()
            ? Message.of("a blank")
            : Message.of("%s", quote(column.labels().described(code)));
    Message message =
        rows == 0
            ? Message.of("What does %s in %s mean?", what, column.quoted())
            : Message.of(
                "What does %s in %s mean? Rows with it: %s of %s.",
                what, column.quoted(), rows, column.filled() + column.blank());
    return new Question("status", prefix(column) + code, column, message, choices, cohort.isNew());
  }

  public static Choice outcomeChoice(String name) {
    return Choice.of(
        Question.OUTCOME + name,
        switch (name) {
          case CohortPlan.DEATH -> Message.of("Death");
          case UNNAMED_OUTCOME -> Message.of("The event under study, other than death");
          default -> Message.of("The outcome %s", quote(name));
        });
  }

  private static List<String> outcomesFor(Column column, String code, CohortPlan cohort) {
    if (!cohort.isNew()) {
      return cohort.outcomes();
    }
    String folded = Spelling.fold(column.labels().labelOf(code));
    boolean word =
        folded.matches(".*\\p{L}{2}.*")
            && Stream.of(DEAD, ALIVE, GONE, YES, NO)
                .noneMatch(known -> known.matcher(folded).matches());
    String own =
        column.isNamed(ColumnName.OTHER_OUTCOME)
            ? CohortPlan.nameFor(column.name())
            : UNNAMED_OUTCOME;
    Stream<String> apart =
        word
            ? Stream.of(CohortPlan.nameFor(folded))
            : column.hasAtMost(2) || code.isEmpty()
                ? Stream.of()
                : Stream.of(CohortPlan.nameFor(own + " " + code));
    return Stream.concat(Stream.of(CohortPlan.DEATH, own), apart).distinct().toList();
  }

  /** Returns the meaning that the code's own word implies, or null. */
  public static @Nullable String evident(Column column, String code, CohortPlan cohort) {
    String word = Spelling.fold(column.labels().labelOf(code));
    boolean ofDeath = column.isNamed(ColumnName.DEATH);
    if (DEAD.matcher(word).matches() || (ofDeath && YES.matcher(word).matches())) {
      return cohort.outcomes().stream()
          .filter(name -> !cohort.isNew() && DEAD.matcher(Spelling.fold(name)).matches())
          .findFirst()
          .map(name -> Question.OUTCOME + name)
          .orElse(DEATH);
    }
    if (ALIVE.matcher(word).matches() || (ofDeath && NO.matcher(word).matches())) {
      return CENSORED;
    }
    return GONE.matcher(word).matches()
        ? LOST
        : cohort.outcomes().stream()
            .filter(
                name -> !cohort.isNew() && Spelling.foldName(name).equals(Spelling.foldName(word)))
            .findFirst()
            .map(name -> Question.OUTCOME + name)
            .orElse(null);
  }

  /** Whether the column has words for both dead and alive, which shows that it is a status. */
  public static boolean areWordsOfLife(Column column) {
    return Stream.of(DEAD, ALIVE)
        .allMatch(
            known ->
                Stream.concat(column.counts().keySet().stream(), column.labels().codes().stream())
                    .anyMatch(
                        code ->
                            known.matcher(Spelling.fold(column.labels().labelOf(code))).matches()));
  }

  /** The outcome that an answer names, if it names one. */
  public static Optional<String> outcomeOf(@Nullable String answer) {
    return Optional.ofNullable(answer)
        .filter(text -> text.startsWith(Question.OUTCOME))
        .map(text -> text.substring(Question.OUTCOME.length()).strip());
  }

  /** Writes a code's meaning into a mapping's status, in place of any other. */
  public static void write(
      ObjectNode status, String code, String answer, CohortPlan cohort, boolean terminal) {
    status.withObjectProperty("outcomes").remove(code);
    Stream.of(CENSORED, LOST)
        .filter(status::has)
        .forEach(
            list -> status.withArrayProperty(list).removeIf(known -> known.asText().equals(code)));
    outcomeOf(answer)
        .ifPresent(
            name ->
                status.withObjectProperty("outcomes").put(code, cohort.addOutcome(name, terminal)));
    if (answer.equals(CENSORED) || answer.equals(LOST)) {
      status.withArrayProperty(answer).add(code);
    }
  }
}
