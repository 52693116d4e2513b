package org.riskset.cohort.timeline;

/** Steps through a patient's (start, stop] rows. Times are {@code Ticks} of the cohort's clock. */
public interface Cursor {
  /** Goes back to before a patient's first row. */
  void rewind();

  /** Moves to the patient's next row, if there is one. */
  boolean next(Timeline timeline);

  /** The timeline's segment, which holds the row's covariates. */
  int segment();

  long start();

  long stop();

  /** The index of the outcome at the stop, or −1. */
  int outcome();

  int status();
}
