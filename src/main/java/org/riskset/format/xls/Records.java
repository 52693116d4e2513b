package org.riskset.format.xls;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.function.Function;
import org.apache.poi.hssf.record.BOFRecord;
import org.apache.poi.hssf.record.ContinueRecord;
import org.apache.poi.hssf.record.FilePassRecord;
import org.apache.poi.hssf.record.RecordInputStream;
import org.apache.poi.poifs.crypt.Decryptor;
import org.apache.poi.poifs.crypt.EncryptionInfo;
import org.apache.poi.poifs.filesystem.DirectoryNode;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.Unreadable;
import org.riskset.format.workbook.WorkbookSheet;

/**
 * A workbook's records (MS-XLS), streamed from its file. Only those that are asked for are parsed.
 * POI's event reader would also build every drawing in memory, and takes a shared string that is
 * missing for a blank.
 *
 * <p>POI reports damage with many kinds of unchecked exception. Here each becomes an {@link
 * IOException}.
 */
final class Records implements Closeable {
  private static final int HEADER = 4;
  private static final int EXCEL_97 = 0x0600;

  private final FileChannel file;
  private final InputStream stream;
  private RecordInputStream records;

  /**
   * Where the present record ends. It is exact only until a record with continuations is parsed.
   */
  private int end;

  private Records(FileChannel file) throws IOException {
    this.file = file;
    stream = workbookStream(new POIFSFileSystem(file, true, false).getRoot());
    records = new RecordInputStream(stream);
    if (next() != BOFRecord.sid) {
      throw new IOException("The workbook has no first record");
    }
    if (records.readUShort() < EXCEL_97) {
      throw tooOld();
    }
  }

  /** Opens a workbook at the first of the records that its sheets share. */
  static Records open(Path path) throws IOException {
    FileChannel file = FileChannel.open(path);
    try {
      return new Records(file);
    } catch (IOException | RuntimeException failure) {
      file.close();
      if (failure instanceof Refusal refusal) {
        throw refusal;
      }
      throw new IOException(failure);
    }
  }

  private static InputStream workbookStream(DirectoryNode root) throws IOException {
    if (root.hasEntryCaseInsensitive("Workbook")) {
      return root.createDocumentInputStream(root.getEntryCaseInsensitive("Workbook"));
    }
    if (root.hasEntryCaseInsensitive("Book")) {
      return root.createDocumentInputStream(root.getEntryCaseInsensitive("Book"));
    }
    if (root.hasEntryCaseInsensitive(Decryptor.DEFAULT_POIFS_ENTRY)) {
      throw WorkbookSheet.hasPassword();
    }
    throw root.hasEntryCaseInsensitive("WordDocument")
        ? WorkbookSheet.wordDocument()
        : WorkbookSheet.otherDocument();
  }

  static Unreadable tooOld() {
    return new Unreadable(
        0,
        Message.of(
            "This workbook is in the format of Excel 95 or older. Open it in a spreadsheet, and save it as xlsx or CSV."));
  }

  /** Moves to the next record, and returns its type. */
  short next() throws IOException {
    try {
      if (records.remaining() > 0) {
        records.readRemainder();
      }
      if (!records.hasNextRecord()) {
        throw new IOException("The records end too soon");
      }
      records.nextRecord();
      end += HEADER + records.remaining();
      if (records.getSid() != FilePassRecord.sid) {
        return records.getSid();
      }
    } catch (RuntimeException damaged) {
      throw new IOException(damaged);
    }
    decrypt();
    return FilePassRecord.sid;
  }

  /** Excel encrypts a workbook whose structure is protected with a password that is public. */
  private void decrypt() {
    try {
      EncryptionInfo encryption = new FilePassRecord(records).getEncryptionInfo();
      if (encryption.getDecryptor().verifyPassword(Decryptor.DEFAULT_PASSWORD)) {
        records = new RecordInputStream(stream, encryption, end);
        return;
      }
    } catch (GeneralSecurityException | RuntimeException unknownCipher) {
      throw WorkbookSheet.hasPassword();
    }
    throw WorkbookSheet.hasPassword();
  }

  /** Moves, before anything has been parsed, to just before the record at this offset. */
  void skipTo(int offset) throws IOException {
    while (end < offset) {
      next();
    }
    if (end != offset) {
      throw new IOException("No record starts at the offset");
    }
  }

  /** Reads from the present record, and from its continuations if the parser needs them. */
  <T> T parse(Function<RecordInputStream, T> parser) throws IOException {
    try {
      return parser.apply(records);
    } catch (RuntimeException damaged) {
      throw new IOException(damaged);
    }
  }

  /** Reads a record that the parser must use up. A longer one has swallowed those after it. */
  <T> T parseWhole(Function<RecordInputStream, T> parser) throws IOException {
    T parsed = parse(parser);
    if (records.remaining() > 0) {
      throw new IOException("A record is too long");
    }
    return parsed;
  }

  /** Whether the present record or a continuation of it has unread data. */
  boolean hasMore() throws IOException {
    return parse(
        in -> in.remaining() > 0 || (in.hasNextRecord() && in.getNextSid() == ContinueRecord.sid));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
