package org.riskset.format.dbf;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.riskset.base.Message;
import org.riskset.format.Unreadable;

/** One pass over a table's records, which checks them against the count in its header. */
final class DbfRecords implements Closeable {
  private static final byte LIVE = ' ';
  private static final byte DELETED = '*';
  private static final byte END_OF_FILE = 0x1A;

  private final DbfHeader header;
  private final InputStream in;
  private final byte[] record;
  private int number;

  /** A few programs mark every live record with 0. Among spaces, a 0 is damage. */
  private int live = -1;

  DbfRecords(DbfHeader header, InputStream in) {
    this.header = header;
    this.in = in;
    record = new byte[header.recordLength()];
  }

  /** Moves to the next record. Returns false after the last. */
  boolean next() throws IOException {
    if (number == header.records()) {
      checkNothingFollows();
      return false;
    }
    if (in.readNBytes(record, 0, record.length) < record.length || record[0] == END_OF_FILE) {
      throw new Unreadable(
          0,
          Message.of(
              "The dBase table declares %s records and holds %s, so it was cut short. Download or export it again.",
              header.records(), number));
    }
    number++;
    if (live < 0 && (record[0] == LIVE || record[0] == 0)) {
      live = record[0];
    }
    if (record[0] != LIVE && record[0] != live && !isDeleted()) {
      throw new Unreadable(
          0,
          Message.of(
              "The dBase table is damaged at record %s. Download or export it again.", number));
    }
    return true;
  }

  /** Allows a mark of the end and padding, but nothing that could be a further record. */
  private void checkNothingFollows() throws IOException {
    long extra = 0;
    for (int next = in.read(); next >= 0; next = in.read()) {
      extra += extra > 0 || (next != END_OF_FILE && next != 0) ? 1 : 0;
      if (extra >= record.length) {
        throw new Unreadable(
            0,
            Message.of(
                "The dBase table declares %s records, and more data follow them. Export it again, or repair it in the program that wrote it.",
                header.records()));
      }
    }
  }

  /** The record's number, from 1, with deleted records counted. */
  int number() {
    return number;
  }

  boolean isDeleted() {
    return record[0] == DELETED;
  }

  /** The record's bytes, until the next move. */
  byte[] bytes() {
    return record;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
