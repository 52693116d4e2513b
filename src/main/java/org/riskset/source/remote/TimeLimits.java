package org.riskset.source.remote;

import java.time.Duration;
import org.riskset.base.Message;
import org.riskset.outside.SettingGroup;

/**
 * How long a source may take.
 *
 * @param export the time for a whole export, with its waits and retries
 * @param silence the wait for a reply to begin, and for each further part of it
 */
public record TimeLimits(Duration export, Duration silence) {
  private static final Duration LONGEST = Duration.ofDays(7);

  public static TimeLimits read(SettingGroup declaration) {
    return new TimeLimits(
        read(declaration, "time-limit", Duration.ofHours(6)),
        read(declaration, "timeout", Duration.ofMinutes(5)));
  }

  private static Duration read(SettingGroup declaration, String name, Duration byDefault) {
    Duration value = declaration.duration(name, byDefault);
    if (value.compareTo(LONGEST) > 0) {
      throw declaration.wrong(name, Message.of("Give at most 7 days."));
    }
    return value;
  }
}
