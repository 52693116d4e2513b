package org.riskset.json;

import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;

/** An entry in a cohort's log, joined with the patient details that are stored outside the log. */
public sealed interface LogEntry {
  long position();

  String type();

  Recorded.Stamp stamp();

  /** A patient's event. */
  record OfPatient(String patient, Recorded recorded) implements LogEntry {
    @Override
    public long position() {
      return recorded.position();
    }

    @Override
    public String type() {
      return Words.of(recorded.event().type());
    }

    @Override
    public Recorded.Stamp stamp() {
      return recorded.stamp();
    }
  }

  /** Something that the staff did to a patient's record. */
  record OfStaff(String patient, LoggedAction logged) implements LogEntry {
    @Override
    public long position() {
      return logged.position();
    }

    @Override
    public String type() {
      return Words.of(logged.action().type());
    }

    @Override
    public Recorded.Stamp stamp() {
      return logged.stamp();
    }
  }

  /** The cohort was defined, or its definition amended. */
  record Defined(long position, Definition definition, Recorded.Stamp stamp) implements LogEntry {
    public static final String TYPE = "definition";

    @Override
    public String type() {
      return TYPE;
    }
  }

  /** A patient's identifying data was erased. The label now takes the place of their id. */
  record Erased(long position, String label, Recorded.Stamp stamp) implements LogEntry {
    public static final String TYPE = "erasure";

    @Override
    public String type() {
      return TYPE;
    }
  }
}
