package org.riskset.intake.question;

import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.intake.question.Question.Choice;

/**
 * The decisions on one file. Each is taken by an answer, or by the file's evidence, or is left
 * open. A later question may depend on an earlier answer, so the file is looked at afresh with each
 * set.
 */
public final class Interview {
  /**
   * A question and how it stands.
   *
   * @param proposed what the evidence says, if it is enough
   * @param given the answer, if there is one that the question accepts
   */
  public record Decision(Question question, @Nullable String proposed, @Nullable String given) {
    public @Nullable String answer() {
      return given != null ? given : proposed;
    }

    public boolean isOpen() {
      return answer() == null;
    }
  }

  private final Map<String, String> answers;
  private final Map<String, Decision> decisions = new LinkedHashMap<>();

  /** With the answers so far, by the ids of their questions. */
  public Interview(Map<String, String> answers) {
    this.answers = answers;
  }

  /** The answer, or else what is proposed; null while the question is open. */
  @CanIgnoreReturnValue
  public @Nullable String decide(Question question, @Nullable String proposed) {
    String given = answers.get(question.id());
    Decision decision =
        new Decision(
            question,
            proposed != null && question.accepts(proposed) ? proposed : null,
            given != null && question.accepts(given) ? given : null);
    decisions.put(question.id(), decision);
    return decision.answer();
  }

  /** Opens a question that a problem raises, unless someone has answered it. */
  public void raise(Question question) {
    Decision known = decisions.get(question.id());
    if (known == null || known.given() == null) {
      decide(question, null);
    }
  }

  public Optional<String> given(String id) {
    return Optional.ofNullable(answers.get(id));
  }

  /** What follows this prefix in the ids that have an answer. */
  public List<String> answeredAfter(String prefix) {
    return answers.keySet().stream()
        .filter(id -> id.startsWith(prefix))
        .map(id -> id.substring(prefix.length()))
        .toList();
  }

  public List<Decision> decisions() {
    return List.copyOf(decisions.values());
  }

  public boolean hasOpen() {
    return decisions.values().stream().anyMatch(Decision::isOpen);
  }

  /** Refuses an answer that is not among its choices or, once all is decided, has no question. */
  public void checkAnswers() {
    answers.forEach(
        (id, answer) -> {
          Decision decision = decisions.get(id);
          if (decision == null && !hasOpen()) {
            throw Refusal.malformed(
                "There is no question %s about this file. %s",
                quote(id), Words.remedy(id, decisions.keySet()));
          }
          if (decision != null && decision.given() == null) {
            throw Refusal.malformed(
                "%s is not an answer to %s. %s",
                quote(answer),
                quote(id),
                Words.remedy(
                    answer, decision.question().choices().stream().map(Choice::value).toList()));
          }
        });
  }
}
