package org.riskset.analysis;

import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.language.Language;
import org.riskset.result.GroupHeading;

/** What a result needs in order to be put into words: its answer's parameters, and a language. */
public record Presentation(Answer answer, Language language) {
  public <T> Optional<T> find(Parameter<T> parameter) {
    return answer.used(parameter);
  }

  public <T> T get(Parameter<T> parameter) {
    return find(parameter).orElseThrow();
  }

  /** The label of the word that a parameter was given. */
  public String word(Parameter<? extends Enum<?>> choice) {
    return language.word(Words.of(get(choice)));
  }

  public String unit() {
    return word(CommonParameters.UNIT);
  }

  /** The outcomes that count as the event. */
  public String event() {
    return String.join(", ", get(CommonParameters.EVENT));
  }

  /** What the analysis's curve estimates. */
  public String axis() {
    return language.word("axis " + answer.analysis().name());
  }

  /** The word for the ratios of the analysis's model. */
  public String ratioWord() {
    return "ratio " + answer.analysis().name().split("/", -1)[0];
  }

  /** A group's name, or the word for everyone. */
  public String name(GroupHeading group) {
    return group.label().isEmpty() ? language.word("all") : group.label();
  }

  public String number(double value) {
    return language.number(value);
  }

  public Message limits(double lower, double upper) {
    return limits(number(lower), number(upper));
  }

  public Message limits(String lower, String upper) {
    return Message.of("%s%% CI %s to %s", number(100 * get(CommonParameters.LEVEL)), lower, upper);
  }
}
