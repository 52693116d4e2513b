package org.riskset.format.html;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import org.riskset.base.Refusal;

/** A page's text, followed by an ending. It limits how much the parser can come to hold. */
final class PageReader extends Reader {
  static final int MOST_HELD = 2 << 20;

  private final Reader page;
  private final Reader ending;
  private long position;
  private long released;

  PageReader(Reader page, String ending) {
    this.page = page;
    this.ending = new StringReader(ending);
  }

  /** The number of characters read. */
  long position() {
    return position;
  }

  /** Notes that what has been read is no longer in memory. */
  void release() {
    released = position;
  }

  static Refusal tooLong() {
    return Refusal.tooLarge(
        "A part of the web page is far too long. Open it in a spreadsheet, and save it as xlsx or CSV.");
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    if (position - released > MOST_HELD) {
      throw tooLong();
    }
    int count = page.read(buffer, offset, length);
    position += Math.max(0, count);
    return count < 0 ? ending.read(buffer, offset, length) : count;
  }

  @Override
  public void close() throws IOException {
    page.close();
  }
}
