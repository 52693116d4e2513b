package org.riskset.report.definition;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Report} as JSON. This form is stored, and {@link Report#revision} hashes it, so the
 * components must keep their names and order.
 *
 * @param recipients absent for a caller who may not see them
 */
public record ReportJson(
    String id,
    String title,
    String language,
    @Nullable String schedule,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> recipients,
    Set<String> sites,
    List<Section> sections) {
  public static ReportJson of(Report report) {
    return new ReportJson(
        report.id(),
        report.title(),
        report.language().code(),
        report.schedule() == null ? null : report.schedule().cron(),
        report.recipients(),
        report.sites().names(),
        report.sections());
  }

  public ReportJson withoutRecipients() {
    return new ReportJson(id, title, language, schedule, null, sites, sections);
  }
}
