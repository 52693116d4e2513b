package org.riskset.intake.question;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.intake.profile.Column;

/**
 * Something to be decided about a file.
 *
 * @param about its kind; the {@code id} adds the column and the value that it concerns
 * @param column the column that it concerns, if one
 * @param takesName whether {@code outcome:} and any name is also an answer
 */
public record Question(
    String about,
    String id,
    @Nullable Column column,
    Message message,
    List<Choice> choices,
    boolean takesName) {
  public static final String OUTCOME = "outcome:";
  private static final String COLUMN = "column:";

  /**
   * A possible answer.
   *
   * @param detail the values or counts by which to judge it
   */
  public record Choice(String value, Message label, @Nullable Message detail) {
    public static Choice of(String value, Message label) {
      return new Choice(value, label, null);
    }

    public static Choice of(Column column) {
      return new Choice(
          valueOf(column),
          column.label().isEmpty() || column.label().equals(column.name())
              ? Message.of("%s", column.name())
              : Message.of("%s (%s)", column.name(), column.label()),
          column.contents());
    }
  }

  /** About the whole file. */
  public static Question of(String about, Message message, List<Choice> choices) {
    return new Question(about, about, null, message, choices, false);
  }

  /** The answer that names a column. */
  public static String valueOf(Column column) {
    return COLUMN + column.name();
  }

  public Question on(@Nullable Column other) {
    return new Question(about, id, other, message, choices, takesName);
  }

  public boolean accepts(String answer) {
    return choices.stream().anyMatch(choice -> choice.value().equals(answer))
        || (takesName && answer.startsWith(OUTCOME) && answer.length() > OUTCOME.length());
  }
}
