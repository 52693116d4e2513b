package org.riskset.source;

import org.riskset.base.Message;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.Timekeeper;
import org.riskset.source.redcap.RecordExport;
import org.riskset.source.redcap.RedcapApi;
import org.riskset.source.redcap.RedcapSettings;
import org.riskset.source.remote.RetryBudget;

/** Delivers all the records of a REDCap project as one CSV file. */
final class RedcapSource extends DeclaredSource {
  private final RedcapSettings settings;
  private final Timekeeper time;

  RedcapSource(String name, SettingGroup declaration, Timekeeper time) {
    super(name, Kind.REDCAP);
    this.settings = RedcapSettings.read(declaration);
    this.time = time;
  }

  @Override
  Message check() {
    return Message.of(
        "REDCap %s accepts the token.", new RedcapApi(settings, RetryBudget.brief(time)).version());
  }

  @Override
  public void fetch(Run run) {
    RetryBudget budget = RetryBudget.ofExport(time, settings.limits());
    deliver(
        run,
        name() + ".csv",
        (out, scratch) -> new RecordExport(settings, budget, scratch).writeTo(out));
  }
}
