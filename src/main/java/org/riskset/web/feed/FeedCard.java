package org.riskset.web.feed;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.watch.FeedStatus;
import org.riskset.feed.watch.Trouble;
import org.riskset.language.Language;
import org.riskset.web.shared.ScheduleForm;

/**
 * A feed as its pages show it.
 *
 * @param last its latest run that was not dry, if there is one and the reader may see it
 */
public record FeedCard(FeedStatus status, @Nullable FeedRun last, Language language) {
  public FiledFeed filed() {
    return status.filed();
  }

  public String schedule() {
    return ScheduleForm.inWords(ScheduleForm.Use.FEED, filed().feed().schedule(), language);
  }

  /** Each trouble, with what to do about it. */
  public List<String> troubles() {
    return status.troubles().stream()
        .map(trouble -> Message.of("%s %s", trouble.of(filed().id()), remedy(trouble)))
        .map(language::say)
        .toList();
  }

  private Message remedy(Trouble trouble) {
    return switch (trouble) {
      case NO_OWNER -> Message.of("An administrator takes it over by saving its settings.");
      case RETRACTED ->
          Message.of(
              "Mend the source or the mapping before you resume it, or the facts of import %s may come back.",
              requireNonNull(filed().retracted()));
      case PAUSED -> Message.of("An administrator can resume it.");
      case FAILING ->
          last == null || last.failure() == null
              ? Message.of("Its runs say why.")
              : Message.of("%s", last.failure());
      case OVERDUE -> Message.of("The server may be busy with other feeds. Tell its operator.");
      case SILENT ->
          Message.of(
              "Nothing new has come for more than %s hours. Check the system that sends the data.",
              requireNonNull(filed().silenceHours()));
      case REFUSED, LEFT_OUT ->
          Message.of("Read the problems, then mend the file or the mapping, or dismiss them.");
    };
  }
}
