package org.riskset.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import org.junit.jupiter.api.Test;

/** Compiles and runs the examples of docs/library.md. Their expected values are from R. */
class LibraryGuideTest {
  private static final Pattern EXAMPLE = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

  @Test
  void everyExampleRunsAndGivesItsValue() throws IOException {
    List<String> lines =
        EXAMPLE
            .matcher(Files.readString(Path.of("docs/library.md")))
            .results()
            .flatMap(example -> example.group(1).lines())
            .filter(line -> !line.isBlank())
            .toList();
    assertThat(lines).filteredOn(line -> line.contains("≈")).hasSizeGreaterThan(5);
    try (JShell shell = JShell.builder().executionEngine("local").build()) {
      shell.addToClasspath("target/classes");
      for (String line : lines) {
        String[] parts = line.split("// ≈ ", -1);
        SnippetEvent result = shell.eval(parts[0]).get(0);
        assertThat(result.status()).as(line).isEqualTo(Snippet.Status.VALID);
        assertThat(result.exception()).as(line).isNull();
        if (parts.length > 1) {
          assertThat(Double.parseDouble(result.value()))
              .as(line)
              .isCloseTo(Double.parseDouble(parts[1]), within(5e-6));
        }
      }
    }
  }
}
