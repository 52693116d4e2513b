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
 * The decisions about one file. Each is made by an answer or by the file's evidence, or is left
 * open. A later question may depend on an earlier answer, so the file is examined again for each
 * set of answers.
 */
public final class Interview {
  /**
   * A question and its state.
   *
   * @param proposed the answer that the evidence gives, if it is strong enough
   * @param given the user's answer, if the question accepts it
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

  /** Takes the answers so far, by question id. */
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

  /** Returns the rest of each answered question id that starts with this prefix. */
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

  /**
   * Refuses an answer that is not among its question's choices. Once no question is open, it also
   * refuses an answer that has no question.
   */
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
