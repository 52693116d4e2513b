package org.riskset.format.zip;

import static org.riskset.base.Message.quote;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.format.Unreadable;
import org.riskset.format.file.ArchiveFormat;
import org.riskset.format.file.UnpackedSize;

/** A zip archive of one file. */
public final class ZipFormat implements ArchiveFormat {
  private static final int MOST_NAMED = 5;

  /** Folders, and the files that macOS and Windows add to them. */
  private static final Pattern NOT_DATA =
      Pattern.compile(
          "(?is).*/|(.*/)?(__MACOSX/.*|\\._[^/]*|\\.DS_Store|Thumbs\\.db|desktop\\.ini)");

  /** A workbook is a zip archive too, but is read as it is. */
  @Override
  public boolean matches(Path file) throws IOException {
    return ZipArchive.isOne(file)
        && !ZipArchive.is(file, zip -> zip.isOfficeDocument() || zip.isOpenDocument());
  }

  @Override
  public InputStream open(Path file, long limit) throws IOException {
    ZipArchive zip = ZipArchive.open(file);
    try {
      String name = onlyFile(zip);
      if (zip.size(name) > limit) {
        throw UnpackedSize.exceeded();
      }
      return new FilterInputStream(zip.read(name)) {
        @Override
        public void close() throws IOException {
          try (zip) {
            super.close();
          }
        }
      };
    } catch (IOException | RuntimeException failure) {
      zip.close();
      throw failure;
    }
  }

  private static String onlyFile(ZipArchive zip) {
    List<String> files = zip.names().stream().filter(NOT_DATA.asMatchPredicate().negate()).toList();
    if (files.isEmpty()) {
      throw new Unreadable(0, Message.of("The zip archive holds no file."));
    }
    if (files.size() > 1) {
      List<Message> named =
          files.stream()
              .limit(MOST_NAMED)
              .map(path -> Message.of("%s", quote(path.substring(path.lastIndexOf('/') + 1))))
              .toList();
      throw new Unreadable(
          0,
          Message.of(
              "The zip archive holds several files: %s. Send one at a time.",
              Message.list(named, files.size())));
    }
    return files.get(0);
  }
}
