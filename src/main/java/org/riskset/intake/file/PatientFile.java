package org.riskset.intake.file;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.timeline.History;
import org.riskset.format.Line;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.MappedFile.Rows;
import org.riskset.intake.result.Problem;

/** A file that has been read once through its mapping, and can now give each patient's facts. */
public interface PatientFile extends AutoCloseable {
  FileLayout layout();

  /** The number of data rows, or of FHIR resources. */
  int rows();

  boolean has(String id);

  /** Offers the cohort's sites, for a file that could call a site by its code or by its label. */
  default void knowSites(Supplier<Set<String>> sites) {}

  /** Passes on each patient's rows. Rows that cannot be used at all go to {@code refuse}. */
  void forEachPatient(Consumer<Rows> action, Consumer<List<Problem>> refuse);

  /**
   * Reads one patient's rows.
   *
   * @param recorded the patient's history, which dates the entry if the file does not
   * @param series the earlier imports of which this file is a later extract
   */
  FileFacts facts(Rows patient, History recorded, Set<Integer> series);

  /** Locates a fault. Column −1 stands for the whole row. */
  Problem problem(
      Line line, int column, @Nullable String patient, Problem.Reason reason, Message message);

  /** Finds a row that gives the same value of a unique identifier to somebody else. */
  Optional<Message> rowSharing(FileFacts.Identifying given, Predicate<String> isOwnId);

  /** What was detected, assumed or counted. It is complete only after the last patient. */
  List<Message> notes();

  @Override
  default void close() {}
}
