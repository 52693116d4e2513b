package org.riskset.report.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Chart;

/** Writes captions that say what an answer counts, on what time scale and among whom. */
record Subject(Presentation in) {
  private static final int MOST_OUTCOMES = 4;

  /** The caption of a chart. That of a surveillance shows entries, and not the event. */
  String figure(String title) {
    return isByPeriod() ? caption(title, Message.of("Counted: entries")) : table(title);
  }

  String table(String title) {
    return caption(title, counted());
  }

  /** For figures whose own labels say what they count. */
  String brief(String title) {
    return caption(title);
  }

  /** What makes the groups, and among whom. */
  String groups() {
    String by =
        in.language()
            .say(Message.of("Grouped by %s", in.labels().variables(in.get(CommonParameters.BY))));
    return in.conditions().isEmpty() ? by : by + " (" + in.conditions() + ")";
  }

  private boolean isByPeriod() {
    return in.answer().analysis().has(Analysis.Trait.BY_CALENDAR_DAY);
  }

  private Message counted() {
    if (isByPeriod()) {
      return Message.of("Counted: entries and outcomes. Event: %s", in.event());
    }
    if (in.answer().analysis().countsOneEvent()) {
      return Message.of("Event: %s. Time: %s", in.event(), in.timeScale());
    }
    if (in.answer().analysis().has(Analysis.Trait.EVERY_STATE)) {
      return Message.of("Time: %s", in.timeScale());
    }
    if (!(in.answer().result().chart(in).orElse(null) instanceof Chart.Flow)) {
      return Message.of("Counted: patients");
    }
    List<String> outcomes = in.answer().head().definition().outcomeNames();
    return Message.of(
        "Counted: %s. Times are in %s",
        Message.list(
            outcomes.stream()
                .limit(MOST_OUTCOMES)
                .map(name -> Message.of("%s", in.labels().outcome(name)))
                .toList(),
            outcomes.size()),
        in.unit());
  }

  private String caption(String title, Message... counted) {
    List<Message> parts = new ArrayList<>(List.of(Message.of("%s", title)));
    parts.addAll(List.of(counted));
    List<String> by = in.find(CommonParameters.BY).orElse(List.of());
    if (!by.isEmpty()) {
      parts.add(Message.of("Groups: %s", in.labels().variables(by)));
    }
    if (!in.conditions().isEmpty()) {
      parts.add(Message.of("Limited to %s", in.conditions()));
    }
    parts.addAll(in.qualifications());
    return parts.stream()
        .map(in.language()::say)
        .map(part -> part.matches("(?s).*[.?!]") ? part : part + ".")
        .collect(Collectors.joining(" "));
  }
}
