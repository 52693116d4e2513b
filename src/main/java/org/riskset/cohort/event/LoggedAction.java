package org.riskset.cohort.event;

/** A staff action with its position in the log. */
public record LoggedAction(long position, StaffAction action, Recorded.Stamp stamp) {}
