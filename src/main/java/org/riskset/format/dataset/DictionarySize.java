package org.riskset.format.dataset;

import org.riskset.base.Refusal;
import org.riskset.format.Line;

/** Limits a file's names and labels, which unlike its cases are held in memory. */
public final class DictionarySize {
  private static final int MOST_ENTRIES = 250_000;
  private static final int MOST_BYTES = 16 << 20;

  private int entries;
  private long bytes;

  public static void checkVariables(long count) {
    if (count > Line.MOST_COLUMNS) {
      throw Refusal.tooLarge(
          "A file has at most %s columns. Remove those that are not mapped.", Line.MOST_COLUMNS);
    }
  }

  /** Counts one name or label, of this many bytes. */
  public void addEntry(int length) {
    bytes += length;
    if (++entries > MOST_ENTRIES || bytes > MOST_BYTES) {
      throw Refusal.tooLarge(
          "The file has more labels than can be read. Remove the variables that are not mapped, or save it as CSV.");
    }
  }

  /** Counts a name or label, and returns it. */
  public RawText counted(RawText text) {
    addEntry(text.bytes().length());
    return text;
  }
}
