package org.riskset.log.store;

import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The label that replaces an erased patient's id, so that their rows can still be grouped. */
public final class ErasedLabel {
  private static final Pattern FORM = Pattern.compile("(?i)erased-(\\d{1,9})");

  private ErasedLabel() {}

  public static String of(int patient) {
    return "erased-" + patient;
  }

  /** The key that a label stands for, if the text has the form of one. */
  public static OptionalInt keyOf(String label) {
    Matcher matcher = FORM.matcher(label);
    return matcher.matches()
        ? OptionalInt.of(Integer.parseInt(matcher.group(1)))
        : OptionalInt.empty();
  }
}
