package org.riskset.outside;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.quarkus.runtime.configuration.DurationConverter;
import io.smallrye.config.DotEnvConfigSourceProvider;
import io.smallrye.config.Expressions;
import io.smallrye.config.SmallRyeConfigBuilder;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.eclipse.microprofile.config.Config;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/**
 * The operator's settings, by the names of their properties. A value that cannot work is refused
 * under the name of its environment variable.
 */
@Singleton
public final class Settings {
  private final Config config;

  @Inject
  Settings(Config config) {
    this.config = config;
  }

  /** Loads the settings before the service has started, from the sources that it will use. */
  public static Settings load() {
    return new Settings(
        new SmallRyeConfigBuilder()
            .addDefaultInterceptors()
            .addDefaultSources()
            .withSources(new DotEnvConfigSourceProvider())
            .build());
  }

  public static Settings of(Map<String, String> properties) {
    return new Settings(
        new SmallRyeConfigBuilder().addDefaultInterceptors().withDefaultValues(properties).build());
  }

  public static String variable(String name) {
    return name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
  }

  /**
   * Returns the variables of the settings whose names start with a prefix, however they were set.
   */
  public SortedSet<String> variables(String prefix) {
    return StreamSupport.stream(config.getPropertyNames().spliterator(), false)
        // The environment lists a name with a number twice: as A_2_B, and as a[2]b.
        .filter(name -> !name.contains("["))
        .map(Settings::variable)
        .filter(variable -> variable.startsWith(variable(prefix)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Returns a value exactly as it was set: a $ in it does not start an expression. */
  public Optional<String> secret(String name) {
    return raw(name).filter(value -> !value.isEmpty());
  }

  private Optional<String> raw(String name) {
    return Optional.ofNullable(
        Expressions.withoutExpansion(() -> config.getConfigValue(name).getValue()));
  }

  public Optional<String> text(String name) {
    if (secret(name).isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        config
            .getOptionalValue(name, String.class)
            .orElseThrow(() -> wrong(name, Message.of("It refers to a setting that is not set.")))
            .strip());
  }

  /**
   * Returns a setting or its default. Refuses an empty value, which would otherwise override the
   * default.
   */
  public String text(String name, String byDefault) {
    if (raw(name).filter(String::isBlank).isPresent()) {
      throw wrong(name, Message.of("It is empty. Give it a value, or unset it."));
    }
    return text(name).orElse(byDefault);
  }

  /** Returns the items of a comma-separated setting. */
  public List<String> list(String name) {
    return text(name).stream()
        .flatMap(value -> Stream.of(value.split(",", -1)))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  public boolean flag(String name) {
    String value = text(name).orElse("false").toLowerCase(Locale.ROOT);
    if (!value.matches("true|1|yes|y|on|false|0|no|n|off")) {
      throw wrong(name, Message.of("Give true or false."));
    }
    return value.matches("true|1|yes|y|on");
  }

  @CanIgnoreReturnValue
  public long whole(String name, long least, long most, long byDefault) {
    String value = text(name, Long.toString(byDefault));
    if (!value.matches("\\d{1,18}")
        || Long.parseLong(value) < least
        || Long.parseLong(value) > most) {
      throw wrong(name, Message.of("Give a whole number from %s to %s.", "" + least, "" + most));
    }
    return Long.parseLong(value);
  }

  @CanIgnoreReturnValue
  public Duration duration(String name, Duration byDefault) {
    Refusal wrong = wrong(name, Message.of("Give a length of time, such as 30s, 30m or 12h."));
    try {
      Duration value = DurationConverter.parseDuration(text(name, byDefault.toString()));
      if (value.isNegative() || value.isZero()) {
        throw wrong;
      }
      return value;
    } catch (IllegalArgumentException | DateTimeException unreadable) {
      throw wrong;
    }
  }

  /** An http or https address with no query. */
  public Optional<URI> address(String name) {
    Refusal wrong =
        wrong(name, Message.of("Give an address that starts with https:// or http://."));
    try {
      Optional<URI> address = text(name).map(URI::create);
      if (address
          .filter(
              uri ->
                  uri.getRawAuthority() == null
                      || uri.getRawQuery() != null
                      || !String.valueOf(uri.getScheme()).matches("https?"))
          .isPresent()) {
        throw wrong;
      }
      return address;
    } catch (IllegalArgumentException unreadable) {
      throw wrong;
    }
  }

  /** Where people reach the service. */
  public Optional<URI> publicUrl() {
    String name = "riskset.public-url";
    Optional<URI> address = address(name);
    if (address.filter(uri -> !uri.getRawPath().matches("/?")).isPresent()) {
      throw wrong(
          name,
          Message.of(
              "Riskset cannot be served under a path. Give it a host name or a port of its own."));
    }
    return address;
  }

  /** Builds the refusal of an invalid setting. It never quotes the value, which may be a secret. */
  public static Refusal wrong(String name, Message remedy) {
    return Refusal.invalid("%s cannot work. %s", variable(name), remedy);
  }
}
