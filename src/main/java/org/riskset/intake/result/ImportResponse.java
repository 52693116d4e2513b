package org.riskset.intake.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;
import org.riskset.language.Language;

/** The response to an import: its report and, for a dry run, how the file was read. */
public record ImportResponse(
    @JsonUnwrapped ImportReportJson report, @JsonUnwrapped @Nullable ReadBackJson readBack) {
  public static ImportResponse of(ImportReport report, Language language) {
    return new ImportResponse(
        ImportReportJson.of(report, language),
        report.readBack() == null ? null : ReadBackJson.of(report.readBack()));
  }
}
