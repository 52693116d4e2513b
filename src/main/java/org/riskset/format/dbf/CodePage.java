package org.riskset.format.dbf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Remedy;
import org.riskset.format.Unreadable;
import org.riskset.format.encoding.Encoding;
import org.riskset.format.encoding.WesternText;

/** Finds a table's encoding, from its language byte and from a sample of its accented text. */
final class CodePage {
  private static final int SAMPLE_BYTES = 1 << 20;
  private static final Charset DOS = Charset.forName("IBM850");
  private static final Set<String> WESTERN = Set.of("IBM437", "IBM850", "IBM860", "windows-1252");

  /** The language bytes of each code page, in hexadecimal. */
  private static final Map<String, String> LANGUAGES =
      Map.ofEntries(
          entry("IBM437", "01 09 0B 0D 0F 11 15 18 19 1B"),
          entry("IBM850", "02 0A 0E 10 12 14 16 1A 1D 25 37"),
          entry("windows-1252", "03 57 58 59"),
          entry("x-MacRoman", "04"),
          entry("IBM865", "08 17 66"),
          entry("IBM863", "1C 6C"),
          entry("IBM852", "1F 22 23 40 64 87"),
          entry("IBM860", "24"),
          entry("IBM866", "26 65"),
          entry("windows-1250", "C8"),
          entry("windows-1251", "C9"),
          entry("windows-1254", "CA"),
          entry("windows-1253", "CB"),
          entry("windows-1257", "CC"));

  private final ByteArrayOutputStream sample = new ByteArrayOutputStream();

  /** Keeps a piece of text if it has a byte beyond ASCII. A zero byte ends it. */
  void see(byte[] bytes, int from, int to) {
    boolean accented = false;
    int end = sample.size() < SAMPLE_BYTES ? from : to;
    for (; end < to && bytes[end] != 0; end++) {
      accented |= bytes[end] < 0;
    }
    if (accented) {
      sample.write(bytes, from, end - from);
      sample.write('\n');
    }
  }

  /**
   * Text that is valid UTF-8 is taken for it, since no language byte stands for UTF-8. Otherwise
   * the language byte decides, unless the text fits it worse than it fits another Western code
   * page. Without a language byte, the text must fit Windows-1252, and fit DOS's code page worse.
   */
  Charset decide(int language) {
    Charset declared = declared(language);
    if (sample.size() == 0) {
      return requireNonNullElse(declared, Encoding.WINDOWS);
    }
    if (isUtf8()) {
      return UTF_8;
    }
    WesternText asWindows = readAs(Encoding.WINDOWS);
    long strangeInDos = readAs(DOS).strange();
    if (declared == null) {
      if (asWindows.isPlausible() && asWindows.strange() < strangeInDos && !asWindows.holdsUtf8()) {
        return Encoding.WINDOWS;
      }
      throw unknown(
          Message.of(
              "The dBase table does not name its code page, and its text does not settle it. Give it in format.encoding, such as IBM850 or windows-1252."));
    }
    WesternText asDeclared = readAs(declared);
    if (WESTERN.contains(declared.name())
        && !asDeclared.isPlausible()
        && asDeclared.strange() > Math.min(asWindows.strange(), strangeInDos)) {
      throw unknown(
          Message.of(
              "The dBase table names the code page %s, which its text does not fit. Give the right one in format.encoding, such as IBM850 or windows-1252.",
              declared.name()));
    }
    return declared;
  }

  private static @Nullable Charset declared(int language) {
    String hex = HexFormat.of().withUpperCase().toHexDigits((byte) language);
    return LANGUAGES.entrySet().stream()
        .filter(page -> page.getValue().contains(hex))
        .map(page -> Charset.forName(page.getKey()))
        .findFirst()
        .orElse(null);
  }

  private boolean isUtf8() {
    try {
      var unused = UTF_8.newDecoder().decode(ByteBuffer.wrap(sample.toByteArray()));
      return true;
    } catch (CharacterCodingException other) {
      return false;
    }
  }

  private WesternText readAs(Charset charset) {
    return WesternText.of(sample.toString(charset));
  }

  private static Unreadable unknown(Message why) {
    return new Unreadable(0, why, Remedy.ENCODING);
  }
}
