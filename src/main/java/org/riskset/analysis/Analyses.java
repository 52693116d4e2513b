package org.riskset.analysis;

import static org.riskset.cohort.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;
import org.riskset.live.Budget;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.EventLog;
import org.riskset.log.Head;
import org.riskset.log.LogReader;

/** Answers questions about a cohort: from memory if it can, from a replay if it must. */
@Singleton
public final class Analyses {
  /** A question's last answer, and the estimates that its next fit starts from. */
  private static final class Memory implements Budget.Kept {
    final Map<String, Map<String, Double>> estimates = new ConcurrentHashMap<>();
    @Nullable Answer answer;
    volatile long bytes;

    @Override
    public long bytes() {
      return bytes;
    }
  }

  private static final int BYTES_PER_NODE = 80;

  private final EventLog log;
  private final LogReader reader;
  private final LiveCohorts live;
  private final Budget budget;
  private final FitPool pool;
  private final MeterRegistry meters;

  Analyses(
      EventLog log,
      LogReader reader,
      LiveCohorts live,
      Budget budget,
      FitPool pool,
      MeterRegistry meters) {
    this.log = log;
    this.reader = reader;
    this.live = live;
    this.budget = budget;
    this.pool = pool;
    this.meters = meters;
  }

  /** The point of the log that a request is about: its head, or that of {@code asOf}. */
  public Head head(String cohort, Arguments arguments) {
    Head head = log.head(cohort);
    return arguments.find(Common.AS_OF).map(text -> asOf(head, text)).orElse(head);
  }

  private Head asOf(Head head, String text) {
    if (text.matches("\\d{1,18}")) {
      return reader.asOf(head, Long.parseLong(text));
    }
    try {
      // A + that was not escaped in the address arrives as a space.
      return reader.asOf(head, OffsetDateTime.parse(text.replace(' ', '+')).toInstant());
    } catch (DateTimeParseException unreadable) {
      throw Refusal.malformed(
          "asOf: %s is neither a position nor an instant such as 2020-03-31T18:00:00Z.",
          quote(text));
    }
  }

  private static boolean isReplayed(Arguments arguments) {
    return arguments.get(Common.FRESH) || arguments.has(Common.AS_OF);
  }

  public Answer answer(Head head, Question question) {
    long began = System.nanoTime();
    Answer answer =
        isReplayed(question.arguments())
            ? replayed(head, question)
            : maintained(live.current(head), question);
    meters
        .timer(
            "riskset.analyses",
            "analysis",
            question.analysis().name(),
            "computed",
            Words.of(answer.computed()))
        .record(System.nanoTime() - began, TimeUnit.NANOSECONDS);
    return answer;
  }

  private Answer replayed(Head head, Question question) {
    Snapshot snapshot = live.replay(head);
    return run(question, () -> question.answer(snapshot));
  }

  /** Those who ask the same thing at once wait for one computation. */
  private Answer maintained(Snapshot snapshot, Question question) {
    Head head = snapshot.head();
    Budget.Key key = new Budget.Key(head.key(), question.key());
    Memory memory = budget.get(key, Memory.class, Memory::new);
    synchronized (memory) {
      Answer last = memory.answer;
      if (last != null && (last.head().hash().equals(head.hash()) || isLater(last.head(), head))) {
        return last.cached();
      }
      try {
        Answer answer = run(question, () -> question.answer(snapshot, budget, memory.estimates));
        memory.answer = answer;
        memory.bytes = BYTES_PER_NODE * nodes(answer.fields());
        return answer;
      } finally {
        budget.weigh(key);
      }
    }
  }

  private boolean isLater(Head answered, Head asked) {
    return answered.position() > asked.position() && reader.continues(answered, answered);
  }

  private static long nodes(JsonNode node) {
    long count = 1;
    for (JsonNode child : node) {
      count += nodes(child);
    }
    return count;
  }

  private Answer run(Question question, Supplier<Answer> work) {
    return question.analysis().traits().contains(Analysis.Trait.HEAVY)
        ? pool.run(work)
        : work.get();
  }

  /** The selected rows themselves, of everyone or of one patient. */
  public RowListing rows(Head head, Arguments arguments, @Nullable String patient) {
    boolean replayed = isReplayed(arguments);
    Snapshot snapshot = replayed ? live.replay(head) : live.current(head);
    Study study =
        new Study(snapshot, arguments, replayed ? null : budget, new Study.Notes(Map.of()));
    if (patient == null) {
      return new RowListing(study, 0, snapshot.keys());
    }
    int key =
        reader
            .patient(snapshot.head(), patient)
            .orElseThrow(() -> LogReader.noSuchPatient(patient))
            .key();
    return new RowListing(study, key, key + 1);
  }
}
