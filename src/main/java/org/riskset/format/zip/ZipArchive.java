package org.riskset.format.zip;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.Unreadable;
import org.riskset.format.file.Signature;

/**
 * An open zip archive. An {@link IOException} means that it is damaged. Unlike the JDK's reader, it
 * accepts names in a DOS code page, and verifies each file's size and checksum.
 */
public final class ZipArchive implements Closeable {
  private static final List<Signature> SIGNATURES =
      List.of(new Signature("504b0304"), new Signature("504b0506"));
  private static final Set<Integer> METHODS =
      Set.of(
          ZipMethod.STORED.getCode(),
          ZipMethod.DEFLATED.getCode(),
          ZipMethod.ENHANCED_DEFLATED.getCode());

  private final ZipFile zip;
  private final List<ZipArchiveEntry> entries;

  private ZipArchive(ZipFile zip) {
    this.zip = zip;
    entries = Collections.list(zip.getEntries());
  }

  public static boolean isOne(Path file) throws IOException {
    return SIGNATURES.get(0).starts(file) || SIGNATURES.get(1).starts(file);
  }

  public static ZipArchive open(Path file) throws IOException {
    DirectoryChannel channel = new DirectoryChannel(file);
    try {
      ZipFile zip =
          ZipFile.builder().setSeekableByteChannel(channel).setIgnoreLocalFileHeader(true).get();
      channel.endDirectory();
      return new ZipArchive(zip);
    } catch (IOException | RuntimeException failure) {
      channel.close();
      if (failure instanceof Refusal refusal) {
        throw refusal;
      }
      throw new IOException(failure);
    }
  }

  /** Whether the file is an undamaged zip archive that passes the test. */
  public static boolean is(Path file, Predicate<ZipArchive> test) throws IOException {
    if (!isOne(file)) {
      return false;
    }
    try (ZipArchive zip = open(file)) {
      return test.test(zip);
    } catch (IOException damaged) {
      return false;
    }
  }

  /** Whether it is a document in one of Microsoft Office's XML formats. */
  public boolean isOfficeDocument() {
    return has("[Content_Types].xml") || has("_rels/.rels") || has("xl/workbook.xml");
  }

  public boolean isOpenDocument() {
    return has("META-INF/manifest.xml") || (has("mimetype") && has("content.xml"));
  }

  /** The paths of its files and folders, with forward slashes. */
  public List<String> names() {
    return entries.stream().map(ZipArchive::name).toList();
  }

  private static String name(ZipArchiveEntry entry) {
    return entry.getName().replace('\\', '/');
  }

  public boolean has(String name) {
    return find(name).isPresent();
  }

  private Optional<ZipArchiveEntry> find(String name) {
    return entries.stream().filter(entry -> name(entry).equalsIgnoreCase(name)).findFirst();
  }

  private ZipArchiveEntry entry(String name) throws IOException {
    return find(name).orElseThrow(() -> new ZipException("A file is missing"));
  }

  /** The size that the archive declares for a file. No more is ever unpacked. */
  public long size(String name) throws IOException {
    return entry(name).getSize();
  }

  public double totalSize() {
    return entries.stream().mapToDouble(ZipArchiveEntry::getSize).sum();
  }

  public InputStream read(String name) throws IOException {
    return read(entry(name));
  }

  private InputStream read(ZipArchiveEntry entry) throws IOException {
    if (entry.getGeneralPurposeBit().usesEncryption()) {
      throw new Unreadable(
          0, Message.of("The zip archive has a password. Unpack it, and send the file inside."));
    }
    if (!METHODS.contains(entry.getMethod())) {
      throw new Unreadable(
          0,
          Message.of(
              "The zip archive is compressed by a method that cannot be read. Unpack it, and send the file inside."));
    }
    try {
      return new VerifiedInput(zip.getInputStream(entry), entry);
    } catch (IllegalArgumentException | ArithmeticException outside) {
      throw new IOException(outside);
    }
  }

  /** Reads every file, so that damage is found before any of them is used. */
  public void verify() throws IOException {
    for (ZipArchiveEntry entry : entries) {
      try (InputStream in = read(entry)) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private static final class VerifiedInput extends CheckedInputStream {
    private final ZipArchiveEntry entry;
    private long count;

    VerifiedInput(InputStream in, ZipArchiveEntry entry) {
      super(in, new CRC32());
      this.entry = entry;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int read = super.read(buffer, offset, length);
      count += Math.max(0, read);
      boolean whole = count == entry.getSize() && getChecksum().getValue() == entry.getCrc();
      if (count > entry.getSize() || (read < 0 && !whole)) {
        throw new ZipException("A file differs from its declared size or checksum");
      }
      return read;
    }
  }
}
