package org.riskset.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;
import org.riskset.base.Message;
import org.riskset.format.Remedy;
import org.riskset.format.Unreadable;

/**
 * Detects a text file's encoding. It refuses a file that is neither Unicode nor plausibly Western
 * European.
 */
final class Encoding {
  static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final int PREFIX = 4096;
  private static final String LETTERS = "áàâãäåçéèêëíìîïñóòôõöøúùûüß";
  private static final String SIGNS = "\u00A0°ºª€£µ±²³§©®«»“”‘–—…•·×½";

  private Encoding() {}

  static Charset of(Path file, @Nullable Charset given) throws IOException {
    byte[] start;
    try (InputStream in = Files.newInputStream(file)) {
      start = in.readNBytes(PREFIX);
    }
    Charset marked = marked(HexFormat.of().formatHex(start, 0, Math.min(4, start.length)));
    if (marked != null || given != null) {
      return requireNonNullElse(marked, given);
    }
    long even = IntStream.range(0, start.length).filter(i -> i % 2 == 0 && start[i] == 0).count();
    long odd = IntStream.range(0, start.length).filter(i -> i % 2 == 1 && start[i] == 0).count();
    if (Math.max(even, odd) > start.length / 4 && Math.min(even, odd) <= start.length / 50) {
      return even > odd ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    if (even + odd > 0) {
      throw new Unreadable(
          0, Message.of("This is neither text nor an xlsx workbook. Save it as CSV or xlsx."));
    }
    return isUtf8(file) ? UTF_8 : legacy(file);
  }

  private static @Nullable Charset marked(String hex) {
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    return hex.startsWith("efbbbf") ? UTF_8 : null;
  }

  /** Opens a reader that fails on invalid bytes instead of replacing them. */
  static BufferedReader open(Path file, Charset charset) throws IOException {
    CharsetDecoder strict = charset.newDecoder();
    BufferedReader reader =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), strict));
    try {
      do {
        reader.mark(1);
      } while (reader.read() == '\uFEFF');
      reader.reset();
      return reader;
    } catch (IOException failure) {
      reader.close();
      throw failure;
    }
  }

  private static boolean isUtf8(Path file) throws IOException {
    try (Reader reader = open(file, UTF_8)) {
      reader.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException other) {
      return false;
    }
  }

  private static Charset legacy(Path file) throws IOException {
    long plausible = 0;
    long strange = 0;
    try (Reader reader =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), WINDOWS))) {
      int before = ' ';
      int current = ' ';
      for (int after = 0; after >= 0; before = current, current = after) {
        after = reader.read();
        if ((current == 'Ã' || current == 'Â') && after >= 0xA0 && after <= 0xBF) {
          throw new Unreadable(
              0,
              Message.of(
                  "The file mixes UTF-8 with another encoding, as when two files are joined. Save it again as UTF-8."));
        }
        if (current > 0x7F) {
          boolean fits = isPlausible(before, current, after);
          plausible += fits ? 1 : 0;
          strange += fits ? 0 : 1;
        }
      }
    }
    if (strange * 5 > plausible) {
      throw new Unreadable(
          0,
          Message.of(
              "The file is neither Unicode nor Windows-1252. Save it as UTF-8, or name its encoding in format.encoding, such as %s.",
              suggestion(file)),
          Remedy.ENCODING);
    }
    return WINDOWS;
  }

  private static boolean isPlausible(int before, int current, int after) {
    if (LETTERS.indexOf(Character.toLowerCase(current)) >= 0) {
      boolean capitalInside = Character.isUpperCase(current) && Character.isLowerCase(before);
      return !capitalInside && !(before > 0x7F && after > 0x7F);
    }
    boolean inWord = Character.isLetter(before) && Character.isLetter(after);
    return current == '’' || current == '\u00A0' || (SIGNS.indexOf(current) >= 0 && !inWord);
  }

  private static String suggestion(Path file) throws IOException {
    String detected = UniversalDetector.detectCharset(file);
    return detected == null || detected.equalsIgnoreCase(WINDOWS.name())
        ? "IBM850 or x-MacRoman"
        : detected;
  }
}
