package org.riskset.cohort.protocol;

import java.text.Normalizer;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;

/**
 * Something that says who a patient is, such as a name. Only recorders and admins see its values.
 *
 * @param unique whether two enrolled patients may not share a value
 */
public record Identifier(String name, @Nullable String label, Kind kind, boolean unique) {
  /** The API and the log use these names. */
  public enum Kind {
    NAME,
    PHONE,
    TEXT,
    /** Brazil's taxpayer number. */
    CPF,
    /** Brazil's national health card. */
    CNS,
    /** The NHS number of England and Wales. */
    NHS
  }

  public String title() {
    return label == null ? name : label;
  }

  /** Refuses a value that is not of this kind. */
  public void check(String value) {
    Text.checkLine(name, value);
    if (kind == Kind.PHONE && value.chars().filter(Character::isDigit).count() < 3) {
      throw Refusal.invalid("%s must be a telephone number.", name);
    }
    if (kind == Kind.CPF || kind == Kind.CNS || kind == Kind.NHS) {
      CheckDigits.check(name, kind, value);
    }
    if (plain(value).isEmpty()) {
      throw Refusal.invalid("%s must have a letter or a digit.", name);
    }
  }

  /** Removes case, accents, spaces and punctuation, so that two spellings of a value are equal. */
  public static String plain(String value) {
    StringBuilder plain = new StringBuilder(value.length());
    String decomposed = Normalizer.normalize(value, Normalizer.Form.NFKD);
    for (int i = 0; i < decomposed.length(); ) {
      int character = decomposed.codePointAt(i);
      if (Character.isLetterOrDigit(character)) {
        plain.appendCodePoint(Character.toLowerCase(character));
      }
      i += Character.charCount(character);
    }
    return plain.toString();
  }
}
