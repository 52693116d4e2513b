package org.riskset.method.model;

import static org.riskset.base.Message.quote;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.riskset.base.Refusal;

/** Values given to variables, as in {@code age=60,sex=F}. A level may itself hold a comma. */
final class Settings {
  private static final Pattern BEFORE_A_NAME = Pattern.compile(",(?=\\s*[\\p{L}0-9_]+\\s*=)");

  private Settings() {}

  static Map<String, String> parse(String text) {
    Map<String, String> settings = new LinkedHashMap<>();
    for (String item : text.isBlank() ? new String[0] : BEFORE_A_NAME.split(text, -1)) {
      int equals = item.indexOf('=');
      if (equals < 1) {
        throw Refusal.malformed("%s is not a name with a value, such as sex=F.", quote(item));
      }
      String name = item.substring(0, equals).strip();
      if (settings.put(name, item.substring(equals + 1).strip()) != null) {
        throw Refusal.malformed("%s is given two values.", quote(name));
      }
    }
    return settings;
  }
}
