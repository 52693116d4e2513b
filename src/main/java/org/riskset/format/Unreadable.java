package org.riskset.format;

import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/** Refuses a file when reading cannot continue. */
public final class Unreadable extends Refusal {
  private static final long serialVersionUID = 1L;

  private final int row;
  private final @Nullable Remedy remedy;

  public Unreadable(int row, Message detail) {
    this(row, detail, null);
  }

  public Unreadable(int row, Message detail, @Nullable Remedy remedy) {
    super(Kind.INVALID, detail);
    this.row = row;
    this.remedy = remedy;
  }

  /** Returns the row at which reading stopped, or 0 if the fault concerns the whole file. */
  public int row() {
    return row;
  }

  public @Nullable Remedy remedy() {
    return remedy;
  }
}
