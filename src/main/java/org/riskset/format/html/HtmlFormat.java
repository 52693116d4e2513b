package org.riskset.format.html;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.RowSource;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.encoding.Encoding;
import org.riskset.format.file.FileFormat;
import org.riskset.format.workbook.WorkbookSheet;

/** A web page, or a fragment of one. Each of its tables is a sheet. */
public final class HtmlFormat implements FileFormat {
  /** How far into a file its first table and its declared encoding are looked for, in bytes. */
  private static final int SEARCHED = 256 << 10;

  private static final int FIRST_LOOK = 4096;
  private static final Pattern PADDING = Pattern.compile("^[\\s\\uFEFF]+");
  private static final Pattern MARKUP = Pattern.compile("<[!?a-zA-Z]");

  /** A first cell such as {@code <id>} or {@code <b>id</b>}, and a separator. */
  private static final Pattern CELL_OF_TEXT =
      Pattern.compile("<[^<>\\n]*+>(?:[^<>\\n]*+</\\w+>)?[,;|]");

  private static final Pattern PAGE = Pattern.compile("(?i)<(?:!doctype\\s+html|html)[\\s>]");
  private static final Pattern TABLE = Pattern.compile("(?i)<table[\\s>]");
  private static final Pattern CHARSET =
      Pattern.compile(
          "(?i)<(?:meta|\\?xml)\\s[^>]{0,200}?(?:charset|encoding)\\s*=\\s*[\"']?([\\w-]{1,40})");

  @Override
  public String extension() {
    return "html";
  }

  @Override
  public boolean matches(Path file) throws IOException {
    String first = start(file, FIRST_LOOK);
    if (first.regionMatches(true, 0, "MIME-Version:", 0, "MIME-Version:".length())) {
      throw new Unreadable(
          0,
          Message.of(
              "This is a single-file web page (MHTML). Open it in Excel, and save it as xlsx or CSV."));
    }
    if (!MARKUP.matcher(first).lookingAt() || CELL_OF_TEXT.matcher(first).lookingAt()) {
      return false;
    }
    String start = start(file, SEARCHED);
    if (PAGE.matcher(start).find()) {
      return true;
    }
    checkNotOtherXml(start);
    return TABLE.matcher(start).find();
  }

  private static String start(Path file, int bytes) throws IOException {
    return PADDING.matcher(Encoding.peek(file, bytes)).replaceFirst("");
  }

  private static void checkNotOtherXml(String start) {
    if (start.contains("urn:schemas-microsoft-com:office:spreadsheet")
        && start.contains("Workbook")) {
      throw new Unreadable(
          0,
          Message.of(
              "This is an XML Spreadsheet 2003. Open it in a spreadsheet, and save it as xlsx or CSV."));
    }
    if (start.startsWith("<?xml") && !TABLE.matcher(start).find()) {
      throw new Unreadable(
          0, Message.of("This is XML, which cannot be read. Export the table as CSV or xlsx."));
    }
  }

  @Override
  public boolean hasSheets() {
    return true;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) throws IOException {
    Charset charset = Encoding.of(file, options.encoding(), declared(start(file, SEARCHED)));
    return WorkbookSheet.of(HtmlTable.allOf(file, charset));
  }

  /** Returns the code page that a page names. As in browsers, Latin-1 means Windows-1252. */
  private static @Nullable Charset declared(String start) {
    Matcher name = CHARSET.matcher(start);
    try {
      Charset charset = name.find() ? Charset.forName(name.group(1)) : null;
      if (charset == null
          || charset.name().startsWith("UTF")
          || charset.equals(StandardCharsets.US_ASCII)) {
        return null;
      }
      return charset.equals(StandardCharsets.ISO_8859_1) ? Encoding.WINDOWS : charset;
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }
}
