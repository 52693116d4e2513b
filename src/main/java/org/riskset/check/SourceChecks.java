package org.riskset.check;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.check.CheckResult.Verdict;
import org.riskset.outside.Settings;
import org.riskset.source.Source;
import org.riskset.source.Sources;

/** Whether each source of feeds can be reached. It fetches no patient data. */
final class SourceChecks {
  private SourceChecks() {}

  static List<CheckResult> of(Settings settings) {

    Sources sources;
    try {
      sources = new Sources(settings);
    } catch (Refusal invalid) {
      return List.of(
          new CheckResult(
              Message.of("Sources of feeds"), CheckResult.State.FAULT, invalid.detail()));
    }

    return sources.all().stream()
        .map(Source::name)
        .map(
            name ->
                CheckResult.of(
                    Message.of("Source %s", name), () -> Verdict.fine("%s", sources.check(name))))
        .toList();
  }
}
