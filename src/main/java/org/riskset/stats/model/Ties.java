package org.riskset.stats.model;

/** How a partial likelihood treats events that share a time. */
public enum Ties {
  /**
   * Efron's approximation. For the k-th of d tied events, counting from 0, the risk set loses k/d
   * of each of the d.
   */
  EFRON,
  /** Breslow's approximation. Every tied event is compared with the whole risk set. */
  BRESLOW
}
