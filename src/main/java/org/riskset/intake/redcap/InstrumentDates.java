package org.riskset.intake.redcap;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Spelling;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.Relations;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/**
 * Decides when the values of each instrument were measured. An export does not say, and a later
 * value that is taken for one at entry would predict the outcome from the future.
 */
public final class InstrumentDates {
  private static final String ENTRY = "entry";
  private static final String VISIT = "visit";
  private static final String LEAVE = "leave";

  private static final Pattern OF_VISIT =
      Pattern.compile(
          "visit|consulta|assess|avalia|follow|\\bfup?\\b|seguimento|acompanh|conta[ct]|collect|colheita|coleta|draw|sample|measur|exam");
  private static final Pattern OF_ANOTHER_VISIT =
      Pattern.compile(
          "next|proxim|last|ultim|previous|anterior|planned|sched|\\bdue\\b|agend|previst");
  private static final Pattern CLOSING =
      Pattern.compile(
          "death|obito|outcome|desfecho|end of|\\beos\\b|\\bfim\\b|complet|withdraw|\\bexit|saida|termin|discharge|\\balta\\b|clos(e|ure)|encerr|conclus");
  private static final Pattern LATER =
      Pattern.compile(
          "follow|\\bfup?\\b|seguim|acompanh|visit|consulta|\\d|month|\\bmes|week|semana|year|\\bano|post|\\bpos\\b|treat|trata|therap|terap|surg|cirurg|advers|complica|event|final");
  private static final Pattern DATE_WORDS = Pattern.compile("date|data|dt|time|of|at|d[aeo]|");

  private final ProposalDraft plan;
  private final List<Instrument> instruments;

  /**
   * The answer for each instrument that has been asked about, by its name. It is blank while open.
   */
  private final Map<String, String> answers = new LinkedHashMap<>();

  private final Map<String, Column> dates = new LinkedHashMap<>();
  private final boolean hasDates;

  public InstrumentDates(ProposalDraft plan, List<Instrument> instruments) {
    this.plan = plan;
    this.instruments = instruments;
    hasDates =
        plan.cohort.allows(Clock.DATE)
            && plan.free().anyMatch(column -> column.isDate() && !column.isNamed(ColumnName.BORN));
  }

  /** Decides the instruments that are visits. Returns whether none of them is left open. */
  public boolean findVisits() {
    List<Instrument> visits = instruments.stream().filter(this::mayBeVisit).toList();
    Map<Boolean, List<Instrument>> byOwnDate =
        visits.stream()
            .collect(Collectors.partitioningBy(instrument -> !covering(instrument).isEmpty()));
    requireNonNull(byOwnDate.get(true))
        .forEach(instrument -> decide(instrument, proposeOwn(instrument)));
    // The others may borrow those instruments' dates, and so wait for them.
    boolean settled = !answers.containsValue("");
    requireNonNull(byOwnDate.get(false)).stream()
        .filter(instrument -> settled)
        .forEach(instrument -> decide(instrument, proposeShared(instrument)));
    dates.values().forEach(plan::take);
    if (!instruments.get(0).repeats()) {
      answers.put(instruments.get(0).name(), ENTRY);
    }
    return !answers.containsValue("");
  }

  private boolean mayBeVisit(Instrument instrument) {
    if (instrument.repeats() || instrument.equals(instruments.get(0))) {
      return instrument.repeats();
    }
    Optional<String> given = plan.interview.given(id(instrument));
    List<Column> own = covering(instrument);
    return plan.column(given.orElse(null)).isPresent()
        || (!own.isEmpty()
            && !closes(instrument)
            && !(instrument.isOfFirstEvent()
                && own.stream()
                    .anyMatch(date -> date.isNamed(ColumnName.ENTRY, ColumnName.ANY_ENTRY))));
  }

  /** Decides the instruments that are filled in once, now that the entry and the end are known. */
  public void decideOthers() {
    for (Instrument instrument : instruments) {
      boolean hasValues =
          instrument.columns().stream()
              .anyMatch(column -> plan.isUsable(column) && plan.isFree(column) && !column.isDate());
      if (!answers.containsKey(instrument.name()) && hasValues) {
        decide(instrument, proposeOnce(instrument));
      }
    }
    List<String> early =
        instruments.stream()
            .filter(instrument -> ENTRY.equals(answers.get(instrument.name())))
            .map(Instrument::name)
            .toList();
    if (early.size() > 1) {
      plan.notes.add(
          Message.of(
              "Instruments whose values are taken to be known at entry: %s.",
              RedcapProject.listed(early)));
    }
  }

  private static String id(Instrument instrument) {
    return "dated:" + instrument.name();
  }

  private void decide(Instrument instrument, @Nullable String proposed) {
    List<Choice> choices = new ArrayList<>();
    Stream.concat(times(instrument).stream(), shared(instrument).stream())
        .distinct()
        .forEach(date -> choices.add(Choice.of(date)));
    if (!shared(instrument).isEmpty()) {
      choices.add(
          Choice.of(
              VISIT,
              Message.of("At the visit of the same event, or at entry in the event of enrolment")));
    }
    choices.add(Choice.of(ENTRY, Message.of("At entry, or before it")));
    choices.add(Choice.of(LEAVE, Message.of("Later, or at no known time: leave them out")));
    Message message =
        Message.of(
            "When were the values of the instrument %s measured? It has %s.",
            quote(instrument.label()),
            RedcapProject.listed(instrument.columns().stream().map(Column::name).toList()));
    String answer =
        plan.interview.decide(
            new Question("dated", id(instrument), null, message, choices, false), proposed);
    answers.put(instrument.name(), requireNonNullElse(answer, ""));
    plan.column(answer).ifPresent(date -> dates.put(instrument.name(), date));
  }

  /** An instrument's columns that could date it. A project with no dates may count days. */
  private List<Column> times(Instrument instrument) {
    return instrument.columns().stream()
        .filter(
            column ->
                plan.isUsable(column)
                    && plan.isFree(column)
                    && !column.isNamed(ColumnName.BORN, ColumnName.DEATH))
        .filter(
            column ->
                hasDates
                    ? column.isDate()
                    : instrument.repeats()
                        && column.isNumber()
                        && !column.isLabelledCodes()
                        && column.isNamed(ColumnName.VISIT, ColumnName.ANY_DURATION))
        .toList();
  }

  private List<Column> covering(Instrument instrument) {
    return ProposalDraft.where(
        times(instrument), date -> instrument.isCoveredBy(Instrument.filled(date)));
  }

  /** The dates of other instruments that are filled on this one's rows. */
  private List<Column> shared(Instrument instrument) {
    return dates.values().stream()
        .distinct()
        .filter(
            date -> !instrument.has(date) && Instrument.filled(date).intersects(instrument.rows()))
        .toList();
  }

  private static String words(String name) {
    return Spelling.fold(name).replaceAll("[^a-z0-9]+", " ").replaceAll("(?<=[a-z])(?=\\d)", " ");
  }

  private static boolean isOfVisit(Column date) {
    String words = words(date.name() + " " + date.label());
    return (date.isNamed(ColumnName.VISIT) || OF_VISIT.matcher(words).find())
        && !OF_ANOTHER_VISIT.matcher(words).find();
  }

  /** Whether a date is named after its instrument alone, as lab_date is after labs. */
  private static boolean isNamedAfter(Column date, Instrument instrument) {
    String form = " " + words(instrument.name());
    return Arrays.stream(words(date.name()).split(" ", -1))
        .allMatch(word -> DATE_WORDS.matcher(word).matches() || form.contains(" " + word));
  }

  private @Nullable String proposeOwn(Instrument instrument) {
    return ProposalDraft.only(
        ProposalDraft.where(
            covering(instrument),
            date -> isOfVisit(date) || (instrument.repeats() && isNamedAfter(date, instrument))));
  }

  /** Borrows a visit's date, but only where no row has two to choose from. */
  private @Nullable String proposeShared(Instrument instrument) {
    List<Column> shared = shared(instrument);
    if (shared.isEmpty() || !times(instrument).isEmpty()) {
      return shared.isEmpty() && times(instrument).isEmpty() ? LEAVE : null;
    }
    List<Column> visits =
        ProposalDraft.where(
            shared,
            date ->
                words(date.name() + " " + date.label()).matches(".*(visit|consulta).*")
                    || shared.size() == 1);
    BitSet covered = new BitSet();
    for (Column date : visits) {
      if (!isOfVisit(date) || covered.intersects(Instrument.filled(date))) {
        return null;
      }
      covered.or(Instrument.filled(date));
    }
    boolean undatedAtFirst =
        !instrument.firstRows().isEmpty() && !instrument.firstRows().intersects(covered);
    covered.or(instrument.firstRows());
    if (visits.isEmpty() || !instrument.isCoveredBy(covered)) {
      return null;
    }
    return visits.size() == 1 && !undatedAtFirst
        ? Question.valueOf(visits.get(0))
        : visits.size() == shared.size() ? VISIT : null;
  }

  private static boolean closes(Instrument instrument) {
    return CLOSING.matcher(words(instrument.name())).find()
        || (instrument.columns().stream()
                .anyMatch(column -> column.isNamed(ColumnName.DEATH, ColumnName.STATUS))
            && instrument.columns().stream()
                .noneMatch(column -> column.isDate() && isOfVisit(column)));
  }

  private @Nullable String proposeOnce(Instrument instrument) {
    Column entry = plan.entry;
    if (entry != null && instrument.has(entry)) {
      return ENTRY;
    }
    if (closes(instrument) || (plan.status != null && instrument.has(plan.status))) {
      return LEAVE;
    }
    boolean early =
        plan.file.columns().stream()
            .filter(
                column ->
                    instrument.has(column) && column.isDate() && !column.isNamed(ColumnName.BORN))
            .allMatch(date -> entry != null && Relations.isOrdered(date, entry));
    boolean unused =
        instrument.rows().isEmpty() && instruments.stream().anyMatch(Instrument::repeats);
    return early
            && !unused
            && instrument.isOfFirstEvent()
            && !LATER.matcher(words(instrument.name())).find()
        ? ENTRY
        : null;
  }

  /** The columns that date visits, with those that are named as a visit's date first. */
  public List<Column> visitDates() {
    return dates.values().stream()
        .distinct()
        .sorted(Comparator.comparing(date -> !isOfVisit(date)))
        .toList();
  }

  private Optional<Instrument> instrumentOf(Column column) {
    return instruments.stream().filter(instrument -> instrument.has(column)).findFirst();
  }

  private String answerFor(Column column) {
    return instrumentOf(column).map(instrument -> answers.get(instrument.name())).orElse("");
  }

  /** The column that dates a column's instrument, if one does. */
  public Optional<Column> dateOf(Column column) {
    return instrumentOf(column).map(instrument -> dates.get(instrument.name()));
  }

  public boolean isOfPatient(Column column) {
    return instrumentOf(column).filter(instrument -> !instrument.repeats()).isPresent();
  }

  public boolean isDated(Column column) {
    return dateOf(column).isPresent() || answerFor(column).equals(VISIT);
  }

  public boolean isAtEntry(Column column) {
    return answerFor(column).equals(ENTRY);
  }

  /** Sets aside the free columns of the instruments that are left out, or not decided yet. */
  public void setOthersAside() {
    for (Column column : plan.free().filter(free -> !isDated(free) && !isAtEntry(free)).toList()) {
      if (answerFor(column).equals(LEAVE)) {
        plan.unused.put(
            column,
            Message.of(
                "Its instrument, %s, has no date for it, and is not taken to be filled in at entry.",
                quote(instrumentOf(column).orElseThrow().label())));
      } else {
        plan.take(column);
      }
    }
  }
}
