package org.riskset.format.dataset;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Remedy;
import org.riskset.format.Spelling;
import org.riskset.format.Unreadable;
import org.riskset.format.encoding.Encoding;
import org.riskset.format.encoding.WesternText;

/**
 * Settles a data set's encoding from its text. A declaration of UTF-8 or ASCII counts as none,
 * since programs write them over text that they have not converted.
 */
final class TextEncoding {
  private static final int SAMPLE = 1 << 16;

  private final @Nullable Charset known;
  private final StringBuilder asWindows = new StringBuilder();
  private boolean someUtf8;

  /** Whether some text would be UTF-8, but for a last character that its field has cut short. */
  private boolean someCut;

  /** The first row that is not UTF-8, or −1. */
  private int otherRow = -1;

  TextEncoding(@Nullable Charset given, @Nullable Charset declared) {
    known = given != null || UTF_8.equals(declared) || US_ASCII.equals(declared) ? given : declared;
  }

  /** Takes in a cell, or a name or label if the row is 0. */
  void see(RawText text, int row) {
    if (text.isAscii()) {
      return;
    }
    ByteBuffer bytes = text.buffer();
    Charset tried = known == null ? UTF_8 : known;
    boolean fails = tried.newDecoder().decode(bytes, room(bytes), false).isError();
    if (known != null && fails && row > 0) {
      throw Encoding.notOf(known, row);
    }
    someUtf8 |= !fails && !bytes.hasRemaining();
    someCut |= !fails && bytes.hasRemaining();
    otherRow = fails && otherRow < 0 ? row : otherRow;
    if (asWindows.length() < SAMPLE) {
      asWindows.append(Encoding.WINDOWS.decode(text.buffer())).append(' ');
    }
  }

  Charset settle() {
    if (known != null) {
      return known;
    }
    // In Windows-1252, a final é looks like the start of a UTF-8 character.
    if (otherRow < 0 && (someUtf8 || !someCut)) {
      return UTF_8;
    }
    if (someUtf8 || !WesternText.of(asWindows.toString()).isPlausible()) {
      throw new Unreadable(
          Math.max(0, otherRow),
          Message.of(
              "The file's text is not all UTF-8, nor all Windows-1252. Name its encoding in format.encoding."),
          Remedy.ENCODING);
    }
    return Encoding.WINDOWS;
  }

  /** Decodes and trims text. It drops a last character that its field has cut short. */
  static String decode(RawText text, Charset charset) {
    if (text.isAscii()) {
      return text.bytes().strip();
    }
    ByteBuffer bytes = text.buffer();
    CharBuffer decoded = room(bytes);
    charset
        .newDecoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .onUnmappableCharacter(CodingErrorAction.REPLACE)
        .decode(bytes, decoded, false);
    return Spelling.trim(decoded.flip().toString());
  }

  private static CharBuffer room(ByteBuffer bytes) {
    return CharBuffer.allocate(2 * bytes.remaining());
  }
}
