package org.riskset.format.dataset;

import java.io.IOException;

/** Moves through a file's cases. An {@link IOException} means that the file is damaged. */
public interface CaseReader extends AutoCloseable {
  /** Starts one pass over the cases. */
  @FunctionalInterface
  interface Opener {
    CaseReader open(BinaryInput in) throws IOException;
  }

  /** Moves to the next case. Returns false at the end, once it has checked that none is lost. */
  boolean next() throws IOException;

  /** Whether the case is marked as deleted. It then has a number, and no values. */
  default boolean isDeleted() {
    return false;
  }

  /** Returns a numeric variable's value, or NaN if it is missing. */
  double number(int variable) throws IOException;

  /** Whether a missing value is one of the lettered kinds: .a to .z, or SAS's ._ as well. */
  default boolean isSpecialMissing(int variable) {
    return false;
  }

  RawText text(int variable) throws IOException;

  /** Releases what the reader holds besides its input. */
  @Override
  default void close() throws IOException {}
}
