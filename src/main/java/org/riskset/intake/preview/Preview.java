package org.riskset.intake.preview;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Remedy;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.DateDoubt;
import org.riskset.format.table.Sheet;
import org.riskset.format.table.UnpackedFile;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.fhir.propose.CodeSurvey;
import org.riskset.intake.fhir.propose.FhirProposal;
import org.riskset.intake.fhir.resource.FhirExport;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.propose.Proposal;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.FormatQuestions;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.question.Remedies;
import org.riskset.intake.redcap.RedcapProject;
import org.riskset.intake.result.Causes;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.Importer;
import org.riskset.intake.run.TrialImport;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.result.Results;

/** A file's columns and first rows, and how it would be read. Nothing is stored. */
public final class Preview {

  final Interview interview;
  final CohortPlan cohort;
  private final Path path;
  private final String fileName;
  private final RedcapProject redcap;
  private final ObjectNode format;
  private final List<Message> ownNotes = new ArrayList<>();
  private @Nullable Proposal proposal;
  private @Nullable FhirProposal fhir;
  private @Nullable Unreadable undecodable;
  private @Nullable ImportReport trial;

  private Preview(
      Path path,
      String fileName,
      @Nullable Path dictionary,
      ObjectNode format,
      CohortPlan cohort,
      Map<String, String> answers) {
    this.path = path;
    this.fileName = fileName;
    redcap = new RedcapProject(dictionary);
    this.format = format.deepCopy();
    this.cohort = cohort;
    interview = new Interview(answers);
  }

  /**
   * Previews a file for a cohort that does not exist yet. Once no question is open, it makes a dry
   * run.
   *
   * @param dictionary REDCap's data dictionary for the file, if there is one
   */
  public static Preview forNewCohort(
      Path file,
      String fileName,
      @Nullable Path dictionary,
      CohortPlan cohort,
      JsonNode format,
      Map<String, String> answers) {
    var unused = Fields.nested(format, "format"); // refuses what is not an object
    boolean isFhir = FhirExport.recognises(file);
    try (UnpackedFile readable = isFhir ? UnpackedFile.asItIs(file) : unpack(file)) {
      Preview preview =
          new Preview(readable.path(), fileName, dictionary, (ObjectNode) format, cohort, answers);
      if (isFhir) {
        preview.readFhir(List.of());
      } else {
        preview.read(null);
      }
      preview.tryOut();
      return preview;
    }
  }

  /**
   * Previews a file for an existing cohort, and offers its latest earlier mapping that fits the
   * file.
   */
  public static Preview forCohort(
      Path file,
      String fileName,
      @Nullable Path dictionary,
      CohortPlan.Existing cohort,
      List<ObjectNode> earlier,
      Map<String, String> answers) {
    boolean isFhir = FhirExport.recognises(file);
    try (UnpackedFile readable = isFhir ? UnpackedFile.asItIs(file) : unpack(file)) {
      Preview preview =
          new Preview(
              readable.path(),
              fileName,
              dictionary,
              Json.object(),
              new CohortPlan(cohort),
              answers);
      if (isFhir) {
        preview.readFhir(earlier);
      } else {
        preview.read(preview.chooseEarlier(earlier));
      }
      return preview;
    }
  }

  /** The file is deleted once the preview is made, so nothing may read it later. */
  private static UnpackedFile unpack(Path file) {
    try {
      return UnpackedFile.of(file);
    } catch (Unreadable fault) {
      throw Importer.refusal(fault);
    }
  }

  /** Copies a stored mapping without the settings that applied only to its own file. */
  public static ObjectNode reusable(JsonNode stored) {
    ObjectNode mapping = stored.deepCopy();
    mapping.remove("newIds");
    if (mapping.path("format").isObject()) {
      mapping.withObjectProperty("format").remove("swappedDates");
    }
    return mapping;
  }

  private @Nullable ObjectNode chooseEarlier(List<ObjectNode> earlier) {
    Set<ObjectNode> tried = new HashSet<>();
    for (int index = earlier.size() - 1; index >= 0 && tried.size() < 10; index--) {
      ObjectNode mapping = reusable(earlier.get(index));
      mapping
          .withObjectProperty("format")
          .remove("sheet"); // the next workbook may have more sheets
      if (!FhirMapping.isOne(mapping) && tried.add(mapping) && fits(mapping)) {
        return isKept(Message.of("Are the columns to be matched as in an earlier import?"))
            ? mapping
            : null;
      }
    }
    return null;
  }

  /** Any FHIR mapping fits any export, so the latest is offered. */
  private void readFhir(List<ObjectNode> earlier) {
    if (redcap.wasDictionarySent()) {
      ownNotes.add(
          Message.of(
              "The data dictionary was not used, because the file is a FHIR export and not a REDCap export."));
    }
    ObjectNode kept =
        earlier.stream()
            .filter(FhirMapping::isOne)
            .reduce((one, later) -> later)
            .map(Preview::reusable)
            .filter(
                mapping ->
                    isKept(
                        Message.of("Are the resources to be chosen as in the last FHIR import?")))
            .orElse(null);
    try {
      fhir = new FhirProposal(new CodeSurvey(path, fileName), kept, format, cohort, interview);
    } catch (Unreadable fault) {
      throw Importer.refusal(fault);
    }
  }

  private boolean isKept(Message whether) {
    List<Choice> choices =
        List.of(
            Choice.of("true", Message.of("Yes")),
            Choice.of("false", Message.of("No: match them afresh")));
    return "true".equals(interview.decide(Question.of("earlier", whether, choices), "true"));
  }

  private boolean fits(ObjectNode stored) {
    Mapping mapping = Mapping.read(stored);
    try {
      List<String> names = mapping.columnNames();
      Sheet sheet = Sheet.open(path, mapping.format(), names);
      return !names.isEmpty() && names.stream().allMatch(name -> sheet.find(name).length == 1);
    } catch (Unreadable fault) {
      return fault.remedy() == Remedy.SHEET;
    }
  }

  private void read(@Nullable ObjectNode earlier) {
    if (earlier != null) {
      format.setAll(earlier.withObjectProperty("format"));
      if (redcap.wasDictionarySent()) {
        ownNotes.add(
            Message.of(
                "The data dictionary was not used, because the columns are matched as in an earlier import. To use it, choose to match them afresh."));
      }
    }
    FormatQuestions.apply(interview, format);
    try {
      FileProfile file = profile(earlier == null ? List.of() : Mapping.read(earlier).columnNames());
      proposal =
          earlier == null
              ? Proposal.of(file, format, cohort, interview, redcap)
              : Proposal.kept(file, earlier, format, cohort, interview);
    } catch (Unreadable fault) {
      if (fault.remedy() != Remedy.ENCODING) {
        throw Importer.refusal(fault);
      }
      undecodable = fault;
      interview.raise(FormatQuestions.raised(Remedy.ENCODING, null, ""));
    }
  }

  private Sheet open(List<String> expected) {
    return Sheet.open(path, readFormat(), expected);
  }

  private ReadOptions readFormat() {
    return ReadOptions.read(Fields.nested(format, "format"));
  }

  private FileProfile profile(List<String> expected) {
    Sheet sheet = chooseSheet(expected);
    if (expected.isEmpty() && FormatQuestions.lacksHeader(interview, sheet, format)) {
      sheet = open(expected);
    }
    if (expected.isEmpty() && redcap.recognise(sheet, format, interview)) {
      sheet = open(expected);
    }
    FileProfile file = new FileProfile(sheet, readFormat());
    if (expected.isEmpty()) {
      askAboutDates(file);
    }
    if (file.columns().stream().anyMatch(Column::isDate)) {
      FormatQuestions.offer(interview, Remedy.DATES, format);
    }
    FormatQuestions.offer(interview, Remedy.DECIMAL, format);
    return file;
  }

  /** Picks the sheet that has an earlier mapping's columns, and asks if several have them. */
  private Sheet chooseSheet(List<String> expected) {
    if (!expected.isEmpty()) {
      try {
        return open(expected);
      } catch (Unreadable fault) {
        if (fault.remedy() != Remedy.SHEET) {
          throw fault;
        }
      }
    }
    Sheet sheet = open(List.of());
    return FormatQuestions.chooseSheets(interview, sheet, format) ? open(expected) : sheet;
  }

  private void askAboutDates(FileProfile file) {
    List<Column> numbers = cohort.allows(Clock.DATE) ? file.possibleDayNumbers() : List.of();
    if (!numbers.isEmpty()) {
      Message names =
          Message.list(
              numbers.stream().limit(4).map(column -> Message.of("%s", column.quoted())).toList(),
              numbers.size());
      Question question =
          Question.of(
              "dayNumbers",
              Message.of(
                  "Are the numbers in %s dates, written as a count of days? The first holds %s.",
                  names, numbers.get(0).contents()),
              List.of(Choice.of("true", Message.of("Yes")), Choice.of("false", Message.of("No"))));
      if ("true".equals(interview.decide(question.on(numbers.get(0)), null))) {
        file.readSample(true);
      }
    }
    for (DateDoubt doubt : file.doubts()) {
      DateDoubt.Cell cell = doubt.cells().get(0);
      interview.raise(
          FormatQuestions.raised(
              doubt.remedy(), file.columns().get(cell.column()), cell.line().cell(cell.column())));
    }
  }

  /** Makes a dry run, whose problems may raise more questions. */
  private void tryOut() {
    if ((proposal == null && fhir == null) || interview.hasOpen()) {
      return;
    }
    trial = TrialImport.run(path, fileName, ImportMapping.read(mapping()), definition());
    trial.problems().causes().forEach(cause -> remedy(cause).ifPresent(interview::raise));
  }

  /** Returns the question whose answer would fix a cause, if there is one. */
  public Optional<Question> remedy(Causes.Cause cause) {
    return fhir != null
        ? fhir.remedy(cause)
        : proposal()
            .flatMap(
                made ->
                    new Remedies(made.file(), made.mapping(), cohort, interview).question(cause));
  }

  public Interview interview() {
    return interview;
  }

  /** Present if the file is FHIR. */
  public Optional<FhirProposal> fhir() {
    return Optional.ofNullable(fhir);
  }

  /** What the preview and its proposal have to say, besides the notes of a dry run. */
  public List<Message> notes() {
    List<Message> proposed =
        fhir != null ? fhir.notes() : proposal == null ? List.of() : proposal.notes();
    return Stream.concat(ownNotes.stream(), proposed.stream()).toList();
  }

  /** Empty if the file is FHIR, or while it cannot be decoded. */
  public Optional<Proposal> proposal() {
    return Optional.ofNullable(proposal);
  }

  Refusal undecodable() {
    return Importer.refusal(requireNonNull(undecodable));
  }

  public ObjectNode mapping() {
    return fhir != null ? fhir.mapping() : proposal == null ? Json.object() : proposal.mapping();
  }

  /**
   * Returns the proposed definition, or the existing one with any levels that answers have added.
   */
  public Definition definition() {
    return DefinitionJson.read(cohort.json());
  }

  /** A dry run for a new cohort, if no question was open before it. */
  public Optional<ImportReport> trial() {
    return Optional.ofNullable(trial);
  }

  public JsonNode json() {
    return Results.tree(PreviewJson.of(this));
  }
}
