package org.riskset.stats.model;

/** How a partial likelihood treats events that share a time. */
public enum Ties {
  /** The k-th of d tied events sees a risk set from which k/d of each of them has gone. */
  EFRON,
  /** Each sees the whole risk set. */
  BRESLOW
}
