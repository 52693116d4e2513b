package org.riskset.format.zip;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.riskset.base.Refusal;

/** Reads a zip archive, and refuses one whose directory is too large to be held in memory. */
final class DirectoryChannel implements SeekableByteChannel {
  private static final int LARGEST_DIRECTORY = 2 << 20;

  private final SeekableByteChannel file;
  private long allowed = LARGEST_DIRECTORY;

  DirectoryChannel(Path path) throws IOException {
    file = Files.newByteChannel(path);
  }

  /** Lifts the limit, once the directory has been read. */
  void endDirectory() {
    allowed = Long.MAX_VALUE;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    int count = file.read(into);
    allowed -= Math.max(0, count);
    if (allowed < 0) {
      throw Refusal.tooLarge("The zip archive holds too many files. Send the data file alone.");
    }
    return count;
  }

  @Override
  public long position() throws IOException {
    return file.position();
  }

  @Override
  public SeekableByteChannel position(long position) throws IOException {
    if (position < 0) {
      throw new IOException("An offset is negative");
    }
    file.position(position);
    return this;
  }

  @Override
  public long size() throws IOException {
    return file.size();
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
