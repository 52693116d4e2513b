package org.riskset.intake.fhir.propose;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.riskset.base.Message;
import org.riskset.format.Spelling;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.result.Problem;
import org.riskset.json.Json;

/**
 * Some resources that can be chosen as the entry, an outcome or a covariate. As an answer it is a
 * type, and perhaps codes: {@code Condition:system|I63*,system|I64}.
 *
 * @param tokens the codes as a mapping writes them; if empty, every resource of the type
 * @param found the codes in the file that it selects, the commonest first
 */
record Offer(ResourceType type, List<String> tokens, List<CodeCount> found, int count) {
  private static final int MOST_NAME_LETTERS = 30;

  static Offer of(ResourceType type, CodeCount code) {
    return new Offer(type, List.of(code.coding().token()), List.of(code), code.count());
  }

  String answer() {
    return tokens.isEmpty() ? type.toString() : type + ":" + String.join(",", tokens);
  }

  private boolean isOneCode() {
    return tokens.size() == 1 && found.size() == 1 && !tokens.get(0).endsWith("*");
  }

  private String codes() {
    return tokens.stream()
        .map(token -> token.substring(token.indexOf('|') + 1))
        .collect(Collectors.joining(", "));
  }

  /** A label for the outcome or the covariate, without SNOMED's tag such as "(disorder)". */
  String title() {
    String title =
        tokens.isEmpty() ? type.toString() : isOneCode() ? found.get(0).title() : codes();
    return Problem.shortened(
        title.replaceFirst(
            " \\((disorder|finding|procedure|situation|event|observable entity|regime/therapy)\\)$",
            ""));
  }

  /** The first words of the title, as a name for formulas and files. */
  String name() {
    StringBuilder name = new StringBuilder();
    for (String word :
        Spelling.fold(title().replaceFirst("(?<=.) \\[.*", "")).split("[^\\p{L}0-9]+", -1)) {
      if (name.length() > 0 && name.length() + word.length() >= MOST_NAME_LETTERS) {
        break;
      }
      name.append(name.length() == 0 || word.isEmpty() ? "" : "_").append(word);
    }
    // A formula would read a name that starts with a digit as a number.
    return name.length() > 0 && Character.isLetter(name.charAt(0))
        ? name.toString()
        : type.toString().toLowerCase(Locale.ROOT) + "_" + name;
  }

  boolean isNumber() {
    return type == ResourceType.OBSERVATION && !found.isEmpty() && found.get(0).isNumber();
  }

  /** The text of each coded value by its spelling, if it is of Observations that have a few. */
  Map<String, String> words() {
    Map<String, String> words = new LinkedHashMap<>();
    found.stream()
        .filter(code -> !isNumber())
        .forEach(code -> code.words().forEach(words::putIfAbsent));
    return words;
  }

  Choice choice() {
    Message label;
    if (type == ResourceType.PATIENT) {
      label = Message.of("Death");
    } else if (tokens.isEmpty()) {
      label = Message.of("%s: any", type);
    } else {
      label =
          isOneCode() && !title().equals(codes())
              ? Message.of("%s: %s (%s)", type, title(), codes())
              : Message.of("%s: %s", type, codes());
    }
    return new Choice(answer(), label, Message.of("%s in the file", count));
  }

  ObjectNode selector() {
    ObjectNode selector = Json.object().put("resource", type.toString());
    tokens.forEach(token -> selector.withArrayProperty("codes").add(token));
    return selector;
  }
}
