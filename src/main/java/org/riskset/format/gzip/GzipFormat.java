package org.riskset.format.gzip;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.riskset.format.file.ArchiveFormat;
import org.riskset.format.file.MeteredInput;
import org.riskset.format.file.Signature;

/** A gzip file, of one member or several. */
public final class GzipFormat implements ArchiveFormat {
  private static final Signature SIGNATURE = new Signature("1f8b");

  @Override
  public boolean matches(Path file) throws IOException {
    return SIGNATURE.starts(file);
  }

  /** The JDK's reader would end without an error at a member whose header is damaged. */
  @Override
  public InputStream open(Path file, long limit) throws IOException {
    MeteredInput packed = new MeteredInput(Files.newInputStream(file));
    try {
      return new FilterInputStream(
          GzipCompressorInputStream.builder()
              .setInputStream(packed)
              .setDecompressConcatenated(true)
              .get()) {
        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
          packed.startToken();
          return super.read(buffer, offset, length);
        }
      };
    } catch (IOException | RuntimeException damaged) {
      packed.close();
      throw new IOException(damaged);
    }
  }
}
