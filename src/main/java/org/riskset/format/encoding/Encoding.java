package org.riskset.format.encoding;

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
public final class Encoding {
  public static final Charset WINDOWS = Charset.forName("windows-1252");

  private static final int PREFIX = 4096;

  private Encoding() {}

  /** A byte-order mark overrides the given encoding. */
  public static Charset of(Path file, @Nullable Charset given) throws IOException {
    return of(file, given, null);
  }

  /**
   * Finds the encoding of a file that may name its own.
   *
   * @param declared used only if the file is not Unicode, since programs often declare wrongly
   */
  public static Charset of(Path file, @Nullable Charset given, @Nullable Charset declared)
      throws IOException {
    byte[] start = start(file, PREFIX);
    Charset marked = marked(start);
    if (marked != null || given != null) {
      return requireNonNullElse(marked, given);
    }
    Charset wide = unmarkedUtf16(start);
    if (wide != null) {
      return wide;
    }
    if (IntStream.range(0, start.length).anyMatch(i -> start[i] == 0)) {
      throw new Unreadable(
          0,
          Message.of(
              "This is neither text nor another kind of file that can be read. Save it as CSV or xlsx. If it is an archive, such as rar, 7z or tar, unpack it first."));
    }
    if (isUtf8(file)) {
      return UTF_8;
    }
    return declared == null ? legacy(file) : declared;
  }

  /** Decodes a file's first bytes, well enough to search them for ASCII. */
  public static String peek(Path file, int bytes) throws IOException {
    byte[] start = start(file, bytes);
    Charset marked = marked(start);
    return new String(
        start, marked == null ? requireNonNullElse(unmarkedUtf16(start), WINDOWS) : marked);
  }

  private static byte[] start(Path file, int bytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.readNBytes(bytes);
    }
  }

  private static @Nullable Charset unmarkedUtf16(byte[] start) {
    long even = IntStream.range(0, start.length).filter(i -> i % 2 == 0 && start[i] == 0).count();
    long odd = IntStream.range(0, start.length).filter(i -> i % 2 == 1 && start[i] == 0).count();
    if (Math.max(even, odd) > start.length / 4 && Math.min(even, odd) <= start.length / 50) {
      return even > odd ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return null;
  }

  private static @Nullable Charset marked(byte[] start) {
    String hex = HexFormat.of().formatHex(start, 0, Math.min(4, start.length));
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    return hex.startsWith("efbbbf") ? UTF_8 : null;
  }

  /** Opens a reader that fails on invalid bytes instead of replacing them. */
  public static BufferedReader open(Path file, Charset charset) throws IOException {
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

  /** Refuses a file that cannot be decoded. The row is 0 if it is not known. */
  public static Unreadable notOf(Charset charset, int row) {
    return new Unreadable(
        row,
        Message.of(
            "The file has bytes that are not %s. Save it again as UTF-8, or set format.encoding.",
            charset.name()),
        Remedy.ENCODING);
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
    WesternText text;
    try (Reader reader =
        new BufferedReader(new InputStreamReader(Files.newInputStream(file), WINDOWS))) {
      text = WesternText.of(reader);
    }
    if (text.holdsUtf8()) {
      throw new Unreadable(
          0,
          Message.of(
              "The file mixes UTF-8 with another encoding, as when two files are joined. Save it again as UTF-8."));
    }
    if (!text.isPlausible()) {
      throw new Unreadable(
          0,
          Message.of(
              "The file is neither Unicode nor Windows-1252. Save it as UTF-8, or name its encoding in format.encoding, such as %s.",
              suggestion(file)),
          Remedy.ENCODING);
    }
    return WINDOWS;
  }

  private static String suggestion(Path file) throws IOException {
    String detected = UniversalDetector.detectCharset(file);
    return detected == null || detected.equalsIgnoreCase(WINDOWS.name())
        ? "IBM850 or x-MacRoman"
        : detected;
  }
}
