package org.riskset.intake.redcap;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.format.table.Sheet;
import org.riskset.intake.question.Interview;

/** What is known of the REDCap project that a file may have come from. */
public final class RedcapProject {
  private final @Nullable Path dictionary;

  /** Takes the project's data dictionary, if the user sent it. */
  public RedcapProject(@Nullable Path dictionary) {
    this.dictionary = dictionary;
  }

  /** Decides whether a sheet is a REDCap export. Returns whether it changed the format. */
  public boolean recognise(Sheet sheet, ObjectNode format, Interview interview) {
    if (dictionary != null) {
      throw Refusal.invalid("%s", "dictionary");
    }
    return false;
  }
}
