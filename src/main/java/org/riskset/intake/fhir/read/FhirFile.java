package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.timeline.History;
import org.riskset.format.Line;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.resource.FhirExport;
import org.riskset.intake.file.FileLayout;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.MappedFile.Rows;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;

/**
 * A FHIR export, read through its mapping in one pass. What the mapping selects is sorted by
 * patient on disk, so memory holds one patient's resources at a time, and eight bytes for each
 * Patient.
 */
public final class FhirFile implements PatientFile {
  private static final int SORT_BYTES = 16 << 20;
  private static final int MOST_OF_A_PATIENT = 50_000;
  private static final long MOST_TEXT_OF_A_PATIENT = 20_000_000;

  private final FhirMapping mapping;
  private final Progress progress;
  private final FhirNotes notes = new FhirNotes();
  private final PatientJoin join;
  private final FhirExport export;
  private final BoundMapping bound;
  private final long[] idHashes;

  public FhirFile(
      Path path, String name, FhirMapping mapping, Definition definition, Progress progress) {
    this(path, name, mapping, definition, progress, SORT_BYTES);
  }

  FhirFile(
      Path path,
      String name,
      FhirMapping mapping,
      Definition definition,
      Progress progress,
      int sortBytes) {
    mapping.check(definition);
    this.mapping = mapping;
    this.progress = progress;
    join = new PatientJoin(mapping.id() == null, notes, sortBytes);
    try {
      Selection selection = new Selection(mapping, definition, join, notes, progress);
      export = FhirExport.read(path, name, mapping.types(), mapping.patientElements(), selection);
      join.resolve();
      bound = new BoundMapping(mapping, definition, selection::usualUnit, Instant.now());
      idHashes = selection.idHashes();
    } catch (RuntimeException | Error failure) {
      join.close();
      throw failure;
    }
  }

  @Override
  public FileLayout layout() {
    return bound.layout;
  }

  @Override
  public int rows() {
    return export.resources();
  }

  @Override
  public boolean has(String id) {
    return Arrays.binarySearch(idHashes, Selection.hash(id)) >= 0;
  }

  @Override
  public void forEachPatient(Consumer<Rows> action, Consumer<List<Problem>> refuse) {
    Gathering gathering = new Gathering(action, refuse);
    join.byPatient().forEach(gathering::take);
    gathering.hand();
    join.faults.forEach(
        (id, problems) -> problems.forEach(problem -> refuse.accept(List.of(problem))));
  }

  /** Collects one patient's matches, which arrive with the copies of a resource together. */
  private final class Gathering {
    private final Consumer<Rows> action;
    private final Consumer<List<Problem>> refuse;
    private final List<Match> copies = new ArrayList<>();
    private List<Line> lines = new ArrayList<>();
    private String patient = "";
    private String identity = "";
    private long text;
    private long done;

    Gathering(Consumer<Rows> action, Consumer<List<Problem>> refuse) {
      this.action = action;
      this.refuse = refuse;
    }

    void take(String id, String ofResource, Line line) {
      if (!id.equals(patient)) {
        hand();
      } else if (!ofResource.equals(identity)) {
        keepLatest();
      }
      patient = id;
      identity = ofResource;
      Match match = new Match(line);
      if (!isOverfull()) {
        copies.add(join.isDeleted(match) ? match.marked(Match.Mark.DELETED, "") : match);
        text += line.cell(Match.USE).isEmpty() ? 0 : match.length();
      }
      progress.writing(++done * rows() / join.byPatient().size(), rows());
    }

    private boolean isOverfull() {
      return lines.size() + copies.size() > MOST_OF_A_PATIENT || text > MOST_TEXT_OF_A_PATIENT;
    }

    private void keepLatest() {
      if (!copies.isEmpty() && !isOverfull()) {
        Versions.latest(copies, notes).forEach(match -> lines.add(match.line()));
        copies.clear();
      }
    }

    void hand() {
      keepLatest();
      List<Problem> broken = patient.isEmpty() ? null : join.faults.remove(patient);
      if (isOverfull()) {
        Message why =
            Message.of(
                "The mapping selects more than %s resources of this patient, or too much text. Select fewer codes.",
                MOST_OF_A_PATIENT);
        Line first = copies.isEmpty() ? lines.get(0) : copies.get(0).line();
        refuse.accept(List.of(problem(first, -1, patient, Reason.MISSHAPEN_ROW, why)));
      } else if (broken != null) {
        String id = Selection.isId(patient) ? Problem.shortened(patient) : null;
        refuse.accept(broken.stream().map(problem -> problem.ofPatient(id)).toList());
      } else if (!lines.isEmpty()) {
        action.accept(new Rows(usableId(), inOrderOfTime()));
      }
      copies.clear();
      lines = new ArrayList<>();
      text = 0;
    }

    /** An id that the cohort cannot store is replaced, and is a problem if the patient enters. */
    private String usableId() {
      try {
        EventRules.checkPatient(patient);
        return patient;
      } catch (Refusal unusable) {
        return Selection.NO_ID;
      }
    }

    /** The order matters only to whoever reads a dry run's examples. */
    private List<Line> inOrderOfTime() {
      lines.sort(Comparator.comparing(line -> line.cell(Match.TIME)));
      return lines;
    }
  }

  @Override
  public FileFacts facts(Rows patient, History recorded, Set<Integer> series) {
    return new FhirFacts(new PatientMatches(bound, notes, patient), recorded, series).read();
  }

  @Override
  public Problem problem(
      Line line, int column, @Nullable String patient, Reason reason, Message message) {
    return new Match(line).problem(column, patient, reason, message);
  }

  @Override
  public Optional<Message> rowSharing(FileFacts.Identifying given, Predicate<String> isOwnId) {
    return join.holders(given.source().name(), given.value()).stream()
        .filter(holder -> !isOwnId.test(holder.patient()))
        .findFirst()
        .map(
            holder ->
                Problem.Origin.place(holder.line().row(), requireNonNull(holder.line().sheet())));
  }

  @Override
  public List<Message> notes() {
    List<Message> all = new ArrayList<>();
    all.add(
        Message.of(
            "FHIR resources were read, and their times were given their date in %s.",
            bound.definition.timeZone().getId()));
    all.addAll(export.notes());
    for (Use use : mapping.uses()) {
      boolean asked = use.field() != null || !use.selectors().isEmpty();
      if (asked && !join.matched.contains(use.key())) {
        all.add(Message.of("Nothing in the file matches %s.", use.key()));
      } else if (use.kind() == Use.Kind.MEASURE
          && use.values().unit() == null
          && !bound.usualUnit(use).isEmpty()) {
        all.add(
            Message.of(
                "The numbers of %s are in %s.", quote(use.name()), quote(bound.usualUnit(use))));
      }
    }
    all.addAll(notes.list());
    return all;
  }

  @Override
  public void close() {
    join.close();
  }
}
