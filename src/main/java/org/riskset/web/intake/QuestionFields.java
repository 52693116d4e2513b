package org.riskset.web.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.StatusCodes;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;

/** Turns the questions about a file into form fields, and reads their answers. */
final class QuestionFields {
  private static final String ANSWER = "answer-";
  private static final String NAME = "name-";
  private static final int MOST_RADIOS = 14;

  private final Form form;
  private final Language language;

  QuestionFields(Form form, Language language) {
    this.form = form;
    this.language = language;
  }

  /**
   * Encodes a question's id, whose column name and cell may have characters that a field's name
   * cannot.
   */
  private static String key(Question question) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(question.id().getBytes(UTF_8));
  }

  /** Returns the answers by question id. A typed outcome name overrides a choice. */
  Map<String, String> answers() {
    Map<String, String> answers = new LinkedHashMap<>();
    for (String prefix : List.of(ANSWER, NAME)) {
      for (String field : form.names()) {
        if (field.startsWith(prefix) && form.has(field)) {
          answers.put(
              id(field.substring(prefix.length())),
              prefix.equals(NAME) ? Question.OUTCOME + form.text(field) : form.raw(field));
        }
      }
    }
    return answers;
  }

  private static String id(String key) {
    try {
      return new String(Base64.getUrlDecoder().decode(key), UTF_8);
    } catch (IllegalArgumentException malformed) {
      throw Refusal.malformed("The form has a field that is not a question's. Reload the page.");
    }
  }

  /**
   * Builds an open question's fields: its choices, and a box for an outcome's name if it accepts
   * one.
   */
  List<Field> open(Question question) {
    List<Field.Choice> choices =
        question.choices().stream().map(choice -> choice(choice, choice.value())).toList();
    Field field = field(ANSWER + key(question), question.message(), "");
    String hint =
        choices.isEmpty()
            ? language.say(
                Message.of("No column could be it. Change an earlier decision below, or the file."))
            : "";
    Field main =
        (choices.size() <= MOST_RADIOS
                ? field.as("radios", choices)
                : field.as("select", Field.Choice.optional("", choices)))
            .hinted(hint);
    return question.takesName()
        ? List.of(main, field(NAME + key(question), Message.of("Or another outcome, called"), ""))
        : List.of(main);
  }

  /** The proposed choice is sent as a blank, so that it can change when other answers do. */
  Field decided(Interview.Decision decision) {
    Question question = decision.question();
    String answer = requireNonNull(decision.answer());
    List<Field.Choice> choices = new ArrayList<>();
    question
        .choices()
        .forEach(
            choice ->
                choices.add(
                    choice(
                        choice, choice.value().equals(decision.proposed()) ? "" : choice.value())));
    if (question.choices().stream().noneMatch(choice -> choice.value().equals(answer))) {
      choices.add(
          choice(StatusCodes.outcomeChoice(StatusCodes.outcomeOf(answer).orElseThrow()), answer));
    }
    return field(
            ANSWER + key(question),
            question.message(),
            answer.equals(decision.proposed()) ? "" : answer)
        .as("select", choices);
  }

  /** Builds one list for a question, whether it is open or decided. */
  Field list(Interview.Decision decision) {
    if (!decision.isOpen()) {
      return decided(decision);
    }
    Question question = decision.question();
    List<Field.Choice> choices =
        question.choices().stream().map(choice -> choice(choice, choice.value())).toList();
    return field(ANSWER + key(question), question.message(), "")
        .as("select", Field.Choice.optional(language.say(Message.of("Choose…")), choices));
  }

  /** Builds a box for a question whose answer is any text. */
  Field text(Interview.Decision decision) {
    return field(
        ANSWER + key(decision.question()),
        decision.question().message(),
        requireNonNull(decision.answer()));
  }

  private Field field(String name, Message label, String value) {
    return new Field(name, language.say(label), "text", List.of(value), List.of(), "", "");
  }

  private Field.Choice choice(Question.Choice choice, String value) {
    Message label =
        choice.detail() == null
            ? choice.label()
            : Message.of("%s — %s", choice.label(), choice.detail());
    return new Field.Choice(value, language.say(label));
  }
}
