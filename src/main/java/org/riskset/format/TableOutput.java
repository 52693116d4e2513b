package org.riskset.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Closeable;
import java.util.List;

/**
 * Writes a table in which no text can be taken for a formula. A cell is text, a number, a flag or
 * null.
 */
public interface TableOutput extends Closeable {
  void row(List<JsonNode> cells);
}
