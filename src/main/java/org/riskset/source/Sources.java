package org.riskset.source;

import static org.riskset.base.Message.quote;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.Settings;
import org.riskset.outside.Timekeeper;

/** The sources that the operator has declared, as {@code riskset.source.NAME.SETTING}. */
@Singleton
public final class Sources {
  private static final String PREFIX = "riskset.source.";
  private static final Pattern KIND = Pattern.compile(Settings.variable(PREFIX) + "(.+)_KIND");
  private static final Pattern NAME = Pattern.compile("(?=.{1,60}$)[a-z0-9]+(-[a-z0-9]+)*");

  private final Map<String, DeclaredSource> byName = new TreeMap<>();

  /** Reads the declarations, and refuses the first that cannot work. It contacts no source. */
  @Inject
  public Sources(Settings settings) {
    this(settings, Timekeeper.REAL);
  }

  public Sources(Settings settings, Timekeeper time) {
    Set<String> variables = settings.variables(PREFIX);
    Set<String> known = new TreeSet<>();
    for (String variable : variables) {
      Matcher kind = KIND.matcher(variable);
      if (kind.matches()) {
        String name = kind.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
        SettingGroup declaration = new SettingGroup(settings, PREFIX + name + ".");
        byName.put(name, read(name, declaration, time));
        known.addAll(declaration.knownVariables());
      }
    }
    for (String variable : variables) {
      if (!known.contains(variable)) {
        throw unknown(variable, known);
      }
    }
  }

  private static DeclaredSource read(String name, SettingGroup declaration, Timekeeper time) {
    if (!NAME.matcher(name).matches()) {
      throw declaration.wrong(
          "kind", Message.of("Name the source with at most 60 letters, digits and hyphens."));
    }
    Source.Kind kind =
        declaration
            .choice("kind", Source.Kind.class)
            .orElseThrow(() -> declaration.missing("kind"));
    return switch (kind) {
      case FOLDER -> new FolderSource(name, declaration, time);
      case REDCAP -> new RedcapSource(name, declaration, time);
      case FHIR -> new FhirSource(name, declaration, time);
    };
  }

  /** A misspelt setting is refused, because without it a feed could import the wrong data. */
  private static Refusal unknown(String variable, Set<String> known) {
    return Settings.wrong(
        variable,
        Words.nearest(variable, known)
            .map(nearest -> Message.of("Did you mean %s?", nearest))
            .orElse(
                Message.of(
                    "No source has this setting. Check its spelling, and the source's KIND.")));
  }

  /** In the order of their names. */
  public List<Source> all() {
    return List.copyOf(byName.values());
  }

  public Optional<Source> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /**
   * Tries a source without fetching patient data, and says what works.
   *
   * @throws Refusal if it does not work
   */
  public Message check(String name) {
    DeclaredSource source = declared(name);
    return source.recordingFailure(source::check);
  }

  /** Returns the JSON Web Key Set that a FHIR source's server needs, to register Riskset. */
  public String publicKeys(String name) {
    return (declared(name) instanceof FhirSource fhir
            ? fhir.publicKeys()
            : Optional.<String>empty())
        .orElseThrow(() -> Refusal.invalid("The source %s has no key.", name));
  }

  private DeclaredSource declared(String name) {
    DeclaredSource source = byName.get(name);
    if (source == null) {
      throw Refusal.notFound(
          "No source is declared as %s. %s", quote(name), Words.remedy(name, byName.keySet()));
    }
    return source;
  }
}
