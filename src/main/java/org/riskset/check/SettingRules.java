package org.riskset.check;

import java.time.Duration;
import org.riskset.access.oidc.ProviderSettings;
import org.riskset.mail.MailSettings;
import org.riskset.outside.Settings;
import org.riskset.source.Sources;

/**
 * Validates the settings, and refuses the first invalid one by name. It contacts no other system.
 */
public final class SettingRules {
  private static final Duration ANY = Duration.ofMinutes(1);

  private SettingRules() {}

  public static void require(Settings settings) {
    var unusedAddress = settings.publicUrl();
    var unusedProvider = ProviderSettings.read(settings);
    var unusedMail = MailSettings.read(settings);
    var unusedSources = new Sources(settings);
    requireLimits(settings);
  }

  static void requireLimits(Settings settings) {
    settings.whole("riskset.database-timeout-seconds", 0, Integer.MAX_VALUE / 1000, 1);
    settings.whole("riskset.requests-per-second", 1, Integer.MAX_VALUE, 1);
    settings.whole("riskset.memory-percent", 0, 100, 1);
    settings.whole("riskset.checkpoint-events", 0, Long.MAX_VALUE, 1);
    settings.whole("riskset.fits.queue", 1, 1_000_000, 1);
    settings.duration("riskset.fits.time-limit", ANY);
    settings.duration("riskset.session.idle", ANY);
    settings.duration("riskset.session.longest", ANY);
  }
}
