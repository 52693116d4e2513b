package org.riskset.result;

/** A row about a model's term. A viewer does not see it if few patients have the term's level. */
public interface TermRow {
  String term();
}
