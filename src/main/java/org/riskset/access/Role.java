package org.riskset.access;

/** A caller's role, which decides their permissions. */
public enum Role {
  VIEWER,
  ANALYST,
  RECORDER,
  ADMIN;

  boolean may(Permission permission) {
    return switch (permission) {
      case PUBLIC, READ_RESULTS -> true;
      case ANALYSE, PUBLISH -> this == ANALYST || this == ADMIN;
      case READ_ROWS -> this != VIEWER;
      case READ_PATIENTS, RECORD -> this == RECORDER || this == ADMIN;
      case MANAGE_COHORT, MANAGE_SERVER -> this == ADMIN;
    };
  }
}
