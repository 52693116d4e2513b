package org.riskset.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.engine.Catalogue;

class TranslationTest {
  private static final Language PORTUGUESE = Language.find("pt").orElseThrow();
  private static final Language BRAZILIAN = Language.find("pt-BR").orElseThrow();
  private static final Pattern TEMPLATE =
      Pattern.compile(
          "(?:Message\\.of|Refusal\\.\\w+|Verdict\\.\\w+|\\bwarn)\\(\\s*(?:Warning\\.Code\\.\\w+,\\s*)?\"((?:\\\\.|[^\"\\\\])*)\"|page\\.t\\('([^']*)'");

  /** The command line and the API speak English alone. */
  @Test
  void whateverAPageCanSayIsTranslatedWithTheSameBlanks() throws IOException {
    List<String> templates = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main"))) {
      for (Path file :
          files
              .filter(path -> path.toString().matches("(?!.*/(app|api)/).*\\.(java|html)"))
              .toList()) {
        TEMPLATE
            .matcher(Files.readString(file))
            .results()
            .forEach(
                m ->
                    templates.add(
                        m.group(1) == null ? m.group(2) : m.group(1).replace("\\\"", "\"")));
      }
    }
    templates.removeIf(template -> !template.replace("%s", "").matches(".*\\p{L}.*"));
    assertThat(templates)
        .hasSizeGreaterThan(500)
        .filteredOn(template -> !PORTUGUESE.knows(template))
        .isEmpty();
    Object[] blanks = Collections.nCopies(6, "§").toArray();
    for (String template : templates) {
      for (Language language : Language.ALL) {
        assertThat(language.say(template, blanks).replaceAll("[^§]", ""))
            .as("%s in %s", template, language)
            .isEqualTo(Language.EN.say(template, blanks).replaceAll("[^§]", ""));
      }
    }
  }

  @Test
  void brazilGetsNoWordThatIsOnlyPortugals() {
    ResourceBundle bundle =
        ResourceBundle.getBundle("language.messages", Locale.forLanguageTag("pt-BR"));
    Pattern european =
        Pattern.compile(
            "(?iU)\\b(doentes?|ficheiros?|guard(ar|e|ad[oa]s?)|regist(os?|ar?|e|ou|ad[oa]s?)|contactos?|utilizador(es)?|equipas?|secç(ão|ões)|folhas? de cálculo|por omissão)\\b");
    assertThat(bundle.keySet())
        .hasSizeGreaterThan(1000)
        .filteredOn(key -> european.matcher(bundle.getString(key)).find())
        .isEmpty();
  }

  @Test
  void everyParameterHasALabel() {
    assertThat(
            Catalogue.ALL.stream()
                .flatMap(entry -> entry.parameters().stream())
                .map(parameter -> PORTUGUESE.word("parameter " + parameter.name())))
        .filteredOn(label -> label.startsWith("parameter "))
        .containsOnly("parameter fresh");
  }

  @Test
  void numbersAndDatesFollowTheLanguage() {
    assertThat(Language.accepted("fr, pt-BR;q=0.8, en;q=0.5")).isEqualTo(BRAZILIAN);
    assertThat(Language.accepted("pt-PT, pt-BR;q=0.8")).isEqualTo(PORTUGUESE);
    assertThat(BRAZILIAN.number(12345.678)).isEqualTo("12.346");
    assertThat(PORTUGUESE.number(12345.678)).isEqualTo("12\u00A0346");
    assertThat(PORTUGUESE.number(0.012345)).isEqualTo("0,0123");
    assertThat(PORTUGUESE.date(LocalDate.of(2020, 3, 1))).isEqualTo("01/03/2020");
  }
}
