package org.riskset.format.encoding;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;

/**
 * How well the characters beyond ASCII in a text fit a Western European language. Text that was
 * decoded with the wrong code page fits badly.
 *
 * @param usual the number of such characters that fit their place
 * @param strange the number of the others
 * @param holdsUtf8 whether it has what Windows-1252 makes of an accented letter in UTF-8
 */
public record WesternText(long usual, long strange, boolean holdsUtf8) {
  private static final String LETTERS = "áàâãäåçéèêëíìîïñóòôõöøúùûüß";
  private static final String SIGNS = "\u00A0°ºª€£µ±²³§©®«»“”‘–—…•·×½";

  public static WesternText of(Reader text) throws IOException {
    long usual = 0;
    long strange = 0;
    boolean holdsUtf8 = false;
    int before = ' ';
    int current = ' ';
    for (int after = 0; after >= 0; before = current, current = after) {
      after = text.read();
      holdsUtf8 |= (current == 'Ã' || current == 'Â') && after >= 0xA0 && after <= 0xBF;
      if (current > 0x7F) {
        boolean fits = fits(before, current, after);
        usual += fits ? 1 : 0;
        strange += fits ? 0 : 1;
      }
    }
    return new WesternText(usual, strange, holdsUtf8);
  }

  public static WesternText of(String text) {
    try {
      return of(new StringReader(text));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static boolean fits(int before, int current, int after) {
    if (LETTERS.indexOf(Character.toLowerCase(current)) >= 0) {
      boolean capitalInside = Character.isUpperCase(current) && Character.isLowerCase(before);
      return !capitalInside && !(before > 0x7F && after > 0x7F);
    }
    boolean inWord = Character.isLetter(before) && Character.isLetter(after);
    return current == '’' || current == '\u00A0' || (SIGNS.indexOf(current) >= 0 && !inWord);
  }

  public boolean isPlausible() {
    return strange * 5 <= usual;
  }
}
