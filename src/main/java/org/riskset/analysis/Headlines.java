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
  private String groupLabel = "";

  private Headlines(Presentation in, Answer previous) {
    this.in = in;
    this.previous = previous;
    previousResult = previous.result();
  }

  /**
   * Finds an answer's headlines, by keys that are the same in the previous answer. For that, both
   * must have the same definition, since a label may have been amended between them.
   */
  public static Map<String, Headline> of(Answer answer, Answer previous, Language language) {
    Headlines headlines = new Headlines(new Presentation(answer, language), previous);
    headlines.collect(answer.read(headlines.reader));
    return headlines.found;
  }

  private void collect(Answer.Fields<?> fields) {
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
      if (!part.heading().shown()) {
        continue;
      }
      String label = in.label(part.heading());
      group = part.heading().group();
      groupLabel = label.isEmpty() ? "" : label + " · ";
      if (!label.isEmpty() && !byDay) {
        add(events(), Headline.Kind.COUNT, part.heading(), GroupHeading::events);
      }
      part.headlines(this);
    }
  }

  public <R> void add(Message label, Headline.Kind kind, R record, Accessor<R, ?> number) {
    add(in.language().say(label), label, kind, record, number);
  }

  /**
   * Adds a number whose label may differ between editions, or be the same as another's.
   *
   * @param name what tells it from the group's other numbers
   */
  public <R> void add(
      String name, Message label, Headline.Kind kind, R record, Accessor<R, ?> number) {
    String pointer = reader.locationOf(record).pointer() + "/" + number.name();
    found.putIfAbsent(
        groupLabel.isEmpty() ? name : group + "\n" + name,
        new Headline(groupLabel + in.language().say(label), kind, pointer));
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
    return events(in);
  }

  public static Message events(Presentation in) {
    return Message.of("%s (%s)", in.language().word("events"), in.event());
  }
}
