package org.riskset.outside;

import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;

/**
 * The settings that share a prefix. It remembers which were asked for, so that the caller can
 * refuse the others as misspelt.
 */
public final class SettingGroup {
  private final Settings settings;
  private final String prefix;
  private final Set<String> known = new LinkedHashSet<>();

  public SettingGroup(Settings settings, String prefix) {
    this.settings = settings;
    this.prefix = prefix;
  }

  private String property(String name) {
    known.add(variable(name));
    return prefix + name;
  }

  public String variable(String name) {
    return Settings.variable(prefix + name);
  }

  /** The variables that have been asked for, whether or not they are set. */
  public Set<String> knownVariables() {
    return Collections.unmodifiableSet(known);
  }

  public Optional<String> text(String name) {
    return settings.text(property(name));
  }

  public Optional<String> secret(String name) {
    return settings.secret(property(name));
  }

  public List<String> list(String name) {
    return settings.list(property(name));
  }

  public boolean flag(String name) {
    return settings.flag(property(name));
  }

  public long whole(String name, long least, long most, long byDefault) {
    return settings.whole(property(name), least, most, byDefault);
  }

  public Duration duration(String name, Duration byDefault) {
    return settings.duration(property(name), byDefault);
  }

  public Optional<URI> address(String name) {
    return settings.address(property(name));
  }

  public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
    Message remedy = Message.of("Choose from: %s.", String.join(", ", Words.all(type)));
    return text(name)
        .map(
            word ->
                Words.find(type, word.toLowerCase(Locale.ROOT))
                    .orElseThrow(() -> wrong(name, remedy)));
  }

  public Refusal wrong(String name, Message remedy) {
    return Settings.wrong(prefix + name, remedy);
  }

  public Refusal missing(String name) {
    return wrong(name, Message.of("It is needed, and has no value."));
  }
}
