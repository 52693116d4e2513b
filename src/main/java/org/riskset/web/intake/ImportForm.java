package org.riskset.web.intake;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.ImportRequest;
import org.riskset.json.DefinitionJson;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.PageRequest;

/**
 * The form of an import. The browser keeps the file and sends it with each step, so no node holds
 * one between requests.
 */
final class ImportForm {
  /** The prefix of the fields that name a new cohort. */
  static final String NEW_COHORT = "cohort-";

  final Form form;
  private final PageRequest pageRequest;
  private final QuestionFields fields;

  ImportForm(PageRequest pageRequest) {
    this.pageRequest = pageRequest;
    form = pageRequest.form();
    fields = new QuestionFields(form, pageRequest.language());
  }

  private FormValue upload() {
    return form.file("file")
        .orElseThrow(
            () ->
                dictionary() == null
                    ? Refusal.invalid("Choose a file.")
                    : Refusal.invalid(
                        "Choose the file of records that goes with this dictionary."));
  }

  Path file() {
    return upload().getFileItem().getFile();
  }

  @Nullable Path dictionary() {
    return form.file("dictionary").map(sent -> sent.getFileItem().getFile()).orElse(null);
  }

  String fileName() {
    return ImportRequest.plainName(upload().getFileName());
  }

  /** Returns the answers, or discards them if they were given for files with other names. */
  Map<String, String> answers() {
    String about =
        fileName()
            + form.file("dictionary")
                .map(sent -> "/" + ImportRequest.plainName(sent.getFileName()))
                .orElse("");
    if (!form.text("about").equals(about)) {
      Stream.of("go", "correct", NEW_COHORT + "id", NEW_COHORT + "name")
          .forEach(field -> form.set(field, List.of()));
      form.set("about", about);
      return Map.of();
    }
    return fields.answers();
  }

  /**
   * Identifies what a dry run checked: the file, its mapping, the definition and whether to
   * correct.
   */
  String digest(Preview preview) {
    return Digest.of(
            Digest.ofFile(file()).toString(),
            preview.mapping().toString(),
            DefinitionJson.write(preview.definition()).without(List.of("id", "name")).toString(),
            form.text("correct"))
        .toString();
  }

  /** Whether the user asked to import, and nothing has changed since the dry run that they saw. */
  boolean confirms(String digest) {
    boolean asked = form.text("go").startsWith("import");
    if (asked && !form.text("checked").equals(digest)) {
      form.fault(
          "",
          Message.of(
              "Something has changed since the file was checked, so nothing was stored. Look at it again below."));
    }
    return asked && !form.hasErrors();
  }

  ImportRequest request(String cohort, Preview preview, boolean dryRun) {
    return new ImportRequest(
        cohort,
        file(),
        fileName(),
        ImportMapping.read(preview.mapping()),
        dryRun,
        dryRun || form.text("go").equals("import-rest"),
        form.has("correct"),
        pageRequest.caller());
  }

  boolean asksForProblems() {
    return form.text("go").equals("problems");
  }

  FileReview review(Preview preview, @Nullable ImportReport report, String digest) {
    return FileReview.of(preview, report, digest, fields, pageRequest.language());
  }
}
