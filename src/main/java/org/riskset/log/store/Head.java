package org.riskset.log.store;

import static org.riskset.base.Message.quote;

import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.db.Digest;

/**
 * A cohort's log up to a position.
 *
 * @param key the cohort's key in the tables
 * @param hash the hash of the event at that position, which covers all earlier events
 * @param patients an exclusive upper bound on the patients' keys
 * @param secret the key for the cohort's pseudonyms
 */
public record Head(
    int key, Definition definition, long position, Digest hash, int patients, Digest secret) {
  public static Refusal noSuchCohort(String id) {
    return Refusal.notFound("There is no cohort %s.", quote(id));
  }

  @Override
  public String toString() {
    return id() + " at " + position;
  }

  public String id() {
    return definition.id();
  }
}
