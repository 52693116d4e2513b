package org.riskset.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.GroupHeading;
import org.riskset.result.Headline;
import org.riskset.result.Totals;
import org.riskset.result.shape.Accessor;
import org.riskset.result.shape.RecordReader;

/**
 * Collects the numbers that a reader of an answer would quote. An edition stores where each is in
 * the answer's JSON, so that a viewer's mask covers its changes too.
 */
public final class Headlines {
  private static final int MOST_GROUPS = 8;

  /** The most coefficients or times of one group. */
  public static final int MOST_ITEMS = 12;

  private final Presentation in;
  private final Answer previous;
  private final AnalysisResult previousResult;
  private final RecordReader reader = RecordReader.locating();
  private final Map<String, Headline> found = new LinkedHashMap<>();
  private String group = "";

  private Headlines(Presentation in, Answer previous) {
    this.in = in;
    this.previous = previous;
    previousResult = previous.result();
  }

  /** Finds an answer's headlines, by their labels. */
  public static Map<String, Headline> of(Answer answer, Answer previous, Language language) {
    Headlines headlines = new Headlines(new Presentation(answer, language), previous);
    headlines.collect(answer.read(headlines.reader));
    return headlines.found;
  }

  private void collect(AnswerFields<?> fields) {
    boolean byDay = in.answer().analysis().has(Analysis.Trait.BY_CALENDAR_DAY);
    if (!byDay) {
      add(word("patients"), Headline.Kind.COUNT, fields.totals(), Totals::patients);
      add(events(), Headline.Kind.COUNT, fields.totals(), Totals::events);
    }
    fields.result().headlines(this);
    List<? extends GroupResult> groups = fields.result().groups();
    if (Math.max(groups.size(), previousResult.groups().size()) > MOST_GROUPS) {
      return;
    }
    for (GroupResult part : groups) {
      String label = part.heading().label();
      group = label.isEmpty() ? "" : label + ": ";
      if (!label.isEmpty() && !byDay) {
        add(events(), Headline.Kind.COUNT, part.heading(), GroupHeading::events);
      }
      part.headlines(this);
    }
  }

  public <R> void add(Message label, Headline.Kind kind, R record, Accessor<R, ?> number) {
    String text = group + in.language().say(label);
    found.putIfAbsent(
        text, new Headline(text, kind, reader.locationOf(record).pointer() + "/" + number.name()));
  }

  public Presentation presentation() {
    return in;
  }

  /**
   * The last edition's answer. Read a curve at a time that it printed, to compare like with like.
   */
  public Answer previous() {
    return previous;
  }

  public AnalysisResult previousResult() {
    return previousResult;
  }

  public Message word(String word) {
    return Message.of("%s", in.language().word(word));
  }

  public Message events() {
    return Message.of("%s (%s)", word("events"), in.event());
  }
}
