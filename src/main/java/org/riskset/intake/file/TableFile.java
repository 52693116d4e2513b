package org.riskset.intake.file;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.timeline.History;
import org.riskset.format.Line;
import org.riskset.format.table.UnpackedFile;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFactsReader;
import org.riskset.intake.read.MappedFile;
import org.riskset.intake.read.MappedFile.Rows;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.Problem;

/** A table, read through its mapping. */
public final class TableFile implements PatientFile {
  private final UnpackedFile unpacked;
  private final MappedFile file;
  private final Binding binding;
  private final FileLayout layout;

  private TableFile(UnpackedFile unpacked, MappedFile file, Definition definition) {
    this.unpacked = unpacked;
    this.file = file;
    binding = file.binding;
    Mapping mapping = file.mapping;
    List<String> columns = binding.cells.sheet.columns();
    List<Integer> shown =
        mapping.layout() == Mapping.Layout.EVENTS
            ? IntStream.range(0, columns.size()).boxed().toList()
            : mapping.columnNames().stream().map(binding.cells::index).sorted().distinct().toList();
    layout =
        new FileLayout(
            definition,
            mapping.layout(),
            mapping.has(Role.ENTRY),
            mapping.hasVisits(),
            binding.column(Role.PATIENT),
            binding.covariates,
            binding.repeats,
            binding.switches,
            binding.ends.isEmpty() ? "" : columns.get(binding.ends.get(0)),
            columns,
            shown);
  }

  /** Unpacks the file if it is an archive, and makes the first pass. */
  public static TableFile open(Path path, Mapping given, Definition definition, Progress progress) {
    UnpackedFile unpacked = UnpackedFile.of(path);
    try {
      return new TableFile(
          unpacked, new MappedFile(unpacked.path(), given, definition, progress), definition);
    } catch (RuntimeException | Error failure) {
      unpacked.close();
      throw failure;
    }
  }

  /** The mapping in use. That of an exported log has been completed from its header. */
  public Mapping mapping() {
    return file.mapping;
  }

  @Override
  public void knowSites(Supplier<Set<String>> sites) {
    binding.knowSites(sites);
  }

  @Override
  public FileLayout layout() {
    return layout;
  }

  @Override
  public int rows() {
    return file.rows();
  }

  @Override
  public boolean has(String id) {
    return file.has(id);
  }

  @Override
  public void forEachPatient(Consumer<Rows> action, Consumer<List<Problem>> refuse) {
    file.forEachPatient(action, refuse);
  }

  @Override
  public FileFacts facts(Rows patient, History recorded, Set<Integer> series) {
    return FileFactsReader.read(binding, patient.patient(), patient.lines(), recorded);
  }

  @Override
  public Problem problem(
      Line line, int column, @Nullable String patient, Problem.Reason reason, Message message) {
    return binding.cells.problem(line, column, patient, reason, message);
  }

  @Override
  public Optional<Message> rowSharing(FileFacts.Identifying given, Predicate<String> isOwnId) {
    return file.rowSharing(given, isOwnId);
  }

  @Override
  public List<Message> notes() {
    return file.notes();
  }

  @Override
  public void close() {
    unpacked.close();
  }
}
