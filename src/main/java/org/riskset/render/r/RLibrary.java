package org.riskset.render.r;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.RCode;
import org.riskset.engine.Catalogue;

/**
 * The R functions of every analysis, and the shared ones in the resources under {@code r}. Blank
 * lines separate functions, so a function must not contain one. Every function's name has an
 * underscore, which is how calls to it are found.
 */
final class RLibrary {
  private static final List<String> SHARED =
      Stream.of(
              "contrasts",
              "weights",
              "comparisons",
              "breaks",
              "models",
              "estimates",
              "tables",
              "rows")
          .map(name -> "/r/" + name + ".R")
          .toList();

  private static final Pattern NAME = Pattern.compile("\\b[a-z]+_[a-z_]+\\b");
  private static final Map<String, Map<String, String>> READ = new ConcurrentHashMap<>();

  private final Map<String, String> functions = new HashMap<>();
  private final Map<String, Integer> ranks = new HashMap<>();

  /** A variant's functions replace those of the same names. */
  RLibrary(List<RCode> variants) {
    Stream.of(
            Catalogue.ALL.stream().map(analysis -> analysis.r().resource()).distinct(),
            SHARED.stream(),
            variants.stream().map(RCode::resource))
        .flatMap(files -> files)
        .forEach(
            file -> {
              Map<String, String> own = READ.computeIfAbsent(file, RLibrary::read);
              functions.putAll(own);
              own.keySet().forEach(name -> ranks.put(name, SHARED.indexOf(file)));
            });
  }

  private static Map<String, String> read(String file) {
    try (InputStream in = RLibrary.class.getResourceAsStream(file)) {
      return Stream.of(
              new String(requireNonNull(in, file).readAllBytes(), UTF_8).split("(\r?\n){2,}"))
          .collect(Collectors.toMap(text -> names(text).get(0), String::strip));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static List<String> names(String text) {
    return NAME.matcher(text.replaceAll("(?m)^ *#.*", ""))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  /**
   * Returns the source of the functions that some code names and of all that they call, with the
   * shared functions last.
   */
  String neededBy(String code) {
    List<String> needed = new ArrayList<>(names(code));
    for (int next = 0; next < needed.size(); next++) {
      for (String name : names(text(needed.get(next)))) {
        if (functions.containsKey(name) && !needed.contains(name)) {
          needed.add(name);
        }
      }
    }
    return needed.stream()
        .sorted(Comparator.comparingInt(name -> ranks.getOrDefault(name, -1)))
        .map(this::text)
        .collect(Collectors.joining("\n\n"));
  }

  private String text(String name) {
    return requireNonNull(functions.get(name), name);
  }
}
