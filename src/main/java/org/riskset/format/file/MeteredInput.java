package org.riskset.format.file;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** The input of a parser that holds a whole token in memory. It fails if a token is too long. */
public final class MeteredInput extends FilterInputStream {
  private static final int LONGEST_TOKEN = 4 << 20;

  private long position;
  private long tokenStart;

  public MeteredInput(InputStream in) {
    super(in);
  }

  public void startToken() {
    tokenStart = position;
  }

  public long position() {
    return position;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    position += count;
    if (position - tokenStart > LONGEST_TOKEN) {
      throw new IOException("A token is too long");
    }
    return count;
  }
}
