package org.riskset.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AccessRecord;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Instants;
import org.riskset.db.Digest;
import org.riskset.live.LiveCohorts;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.Cohorts;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;

/**
 * Answers questions about a cohort, from memory or, for {@code asOf} and {@code fresh}, by
 * replaying the log.
 */
@Startup // so that its metrics exist from the start
@Singleton
public final class Analyses {
  /** A question's last answer, and the estimates that its next fit starts from. */
  private static final class Memory implements MemoryCache.Kept {
    final Map<String, Map<String, Double>> estimates = new ConcurrentHashMap<>();
    final ReentrantLock lock = new ReentrantLock();
    volatile @Nullable Answer answer;
    volatile long bytes;

    @Override
    public long bytes() {
      return bytes;
    }
  }

  private static final int BYTES_PER_NODE = 80;

  /**
   * The memory that a fit needs when no two rows are alike, as a multiple of the snapshot's size.
   */
  private static final int SNAPSHOTS_PER_FIT = 3;

  private final EventLog log;
  private final LogReader reader;
  private final LiveCohorts live;
  private final MemoryCache cache;
  private final FitPool pool;
  private final AccessRecord record;
  private final MeterRegistry meters;

  Analyses(
      EventLog log,
      LogReader reader,
      LiveCohorts live,
      MemoryCache cache,
      FitPool pool,
      AccessRecord record,
      MeterRegistry meters) {
    this.record = record;
    this.log = log;
    this.reader = reader;
    this.live = live;
    this.cache = cache;
    this.pool = pool;
    this.meters = meters;
    Catalogue.ALL.forEach(
        analysis ->
            Stream.of(Answer.Computed.values()).forEach(computed -> timer(analysis, computed)));
  }

  @CanIgnoreReturnValue
  private Timer timer(Analysis analysis, Answer.Computed computed) {
    return meters.timer(
        "riskset.analyses", "analysis", analysis.name(), "computed", Words.of(computed));
  }

  /** The point of the log that a request is about: its head, or that of {@code asOf}. */
  public Head head(String cohort, Arguments arguments) {
    Head head = log.head(cohort);
    return arguments.find(CommonParameters.AS_OF).map(text -> asOf(head, text)).orElse(head);
  }

  private Head asOf(Head head, String text) {
    if (text.matches("\\d{1,18}")) {
      return reader.asOf(head, Long.parseLong(text));
    }
    try {
      return reader.asOf(head, Instants.parse(text));
    } catch (Refusal refusal) {
      throw refusal.kind() == Refusal.Kind.MALFORMED
          ? refusal.within(Message.of("%s", CommonParameters.AS_OF.name()))
          : refusal;
    }
  }

  private static boolean isReplayed(Arguments arguments) {
    return arguments.get(CommonParameters.FRESH) || arguments.has(CommonParameters.AS_OF);
  }

  /** Refuses a question that the caller may not ask, before anything is said of its answer. */
  public static void check(Caller caller, Question question) {
    if (!allows(caller, question.analysis())) {
      caller.require(Permission.ANALYSE);
    }
  }

  public static boolean allows(Caller caller, Analysis analysis) {
    return caller.may(Permission.ANALYSE) || !analysis.has(Analysis.Trait.PATIENT_LEVEL);
  }

  /** Computes a digest of all that the answer depends on, for use as an ETag. */
  public Digest fingerprint(Caller caller, Head head, Question question) {
    long erasure =
        question.arguments().has(CommonParameters.AS_OF) ? reader.lastErasure(head.key()) : 0;
    return Digest.of(
        head.hash(),
        erasure,
        dated(head, question).key(),
        caller.grant().role(),
        caller.sites(),
        today(head, question).definition().minimumCell());
  }

  /** Replaces {@code cutoff=today} with the cohort's current date. */
  public static Question dated(Head head, Question question) {
    Definition definition = head.definition();
    return definition.clock() == Clock.DATE
        ? question.on(definition.today(Instant.now()))
        : question;
  }

  /** Answers for the caller's sites, and withholds small counts unless the caller may see them. */
  public Answer answer(Caller caller, Head head, Question asked) {
    Question question = dated(head, asked);
    check(caller, question);
    long began = System.nanoTime();
    Answer answer =
        isReplayed(question.arguments())
            ? fromScratch(live.replay(head).seenBy(caller), question)
            : maintained(live.current(head, caller), question);
    timer(question.analysis(), answer.computed())
        .record(System.nanoTime() - began, TimeUnit.NANOSECONDS);
    return disclose(caller, answer, today(answer.head(), question));
  }

  /**
   * Masks an answer for a caller whom {@link #allows} admits, and logs any read of patients in the
   * access record.
   */
  public Answer disclose(Caller caller, Answer answer, Head today) {
    if (answer.analysis().has(Analysis.Trait.PATIENT_LEVEL)) {
      record.addList(
          caller,
          AccessRecord.Action.READ_RESIDUALS,
          today,
          reader.keys(answer.head(), answer.result().namedPatients().toList()),
          answer.analysis().name());
    }
    return caller.may(Permission.ANALYSE)
        ? answer
        : AnswerMasker.withhold(answer, today.definition().minimumCell());
  }

  /**
   * Returns the current head. Masking uses today's threshold, so that {@code asOf} cannot bring
   * back a lower one.
   */
  private Head today(Head head, Question question) {
    return question.arguments().has(CommonParameters.AS_OF) ? log.head(head.id()) : head;
  }

  /** Computes an answer from the snapshot alone, with nothing withheld. */
  public Answer fromScratch(Snapshot snapshot, Question question) {
    return run(snapshot, question, () -> question.answer(snapshot));
  }

  /**
   * Answers from the maintained tallies. Identical requests at the same time share one computation.
   */
  private Answer maintained(Snapshot snapshot, Question question) {
    Head head = snapshot.head();
    MemoryCache.Key key =
        new MemoryCache.Key(
            head.key(),
            List.of(
                question.key(),
                snapshot.open(),
                snapshot.isPseudonymous()
                    && question.analysis().has(Analysis.Trait.PATIENT_LEVEL)));
    Memory memory = cache.get(key, Memory.class, Memory::new);
    Supplier<Answer> recomputed = () -> recompute(snapshot, question, key, memory);
    return remembered(memory, head)
        .orElseGet(
            () ->
                inTurn(
                    question, memory.lock, () -> remembered(memory, head).orElseGet(recomputed)));
  }

  /** Runs some work under a lock that identical requests share. */
  public <T> T inTurn(Question question, ReentrantLock lock, Supplier<T> work) {
    if (question.isHeavy()) {
      return pool.inTurn(lock, work);
    }
    lock.lock();
    try {
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  private Optional<Answer> remembered(Memory memory, Head head) {
    return Optional.ofNullable(memory.answer)
        .filter(last -> last.head().hash().equals(head.hash()) || isLater(last.head(), head))
        .map(Answer::cached);
  }

  private Answer recompute(
      Snapshot snapshot, Question question, MemoryCache.Key key, Memory memory) {
    try {
      Answer answer =
          run(snapshot, question, () -> question.answer(snapshot, cache, memory.estimates));
      memory.answer = answer.cached(); // a copy, so that records read from it are not kept
      memory.bytes = BYTES_PER_NODE * nodes(answer.fields());
      return answer;
    } finally {
      cache.weigh(key);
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

  private Answer run(Snapshot snapshot, Question question, Supplier<Answer> work) {
    return question.isHeavy()
        ? pool.run(() -> cache.lend(snapshot.head(), SNAPSHOTS_PER_FIT, work))
        : work.get();
  }

  /** Lists the selected rows, of everyone or of one patient. */
  public RowListing rows(Caller caller, Head head, Arguments arguments, @Nullable String patient) {
    AnalysisContext context = listed(caller, head, arguments);
    Snapshot snapshot = context.snapshot();
    Integer key = patient == null ? null : live.keyOf(snapshot, patient);
    RowListing rows =
        key == null
            ? new RowListing(context, 0, snapshot.keys())
            : new RowListing(context, key, key + 1);
    if (key == null) {
      recordRows(caller, rows.head(), rows.patients());
    } else {
      record.add(
          caller,
          AccessRecord.Action.READ_ROWS,
          head.id(),
          key,
          "at position " + rows.head().position());
    }
    return rows;
  }

  /** Lists the dated records that surveillance counts. */
  public DayListing days(Caller caller, Head head, Arguments arguments) {
    DayListing days = new DayListing(listed(caller, head, arguments));
    recordRows(caller, days.head(), days.patients());
    return days;
  }

  private AnalysisContext listed(Caller caller, Head head, Arguments arguments) {
    caller.require(Permission.READ_ROWS);
    boolean replayed = isReplayed(arguments);
    Snapshot snapshot = replayed ? live.replay(head).seenBy(caller) : live.current(head, caller);
    return new AnalysisContext(
        snapshot, arguments, replayed ? null : cache, new AnalysisContext.Notes(Map.of()));
  }

  private void recordRows(Caller caller, Head head, BitSet patients) {
    record.addList(
        caller, AccessRecord.Action.READ_ROWS, head, patients, "at position " + head.position());
  }

  /** Counts the patients at the caller's sites. The count is empty if it is too small to show. */
  public OptionalInt patients(Caller caller, Cohorts.Size size) {
    Head head = log.head(size.id());
    int patients =
        caller.sites().areAll() ? size.patients() : live.current(head, caller).patients();
    boolean small = patients > 0 && patients < head.definition().minimumCell();
    return small && !caller.may(Permission.READ_ROWS)
        ? OptionalInt.empty()
        : OptionalInt.of(patients);
  }
}
