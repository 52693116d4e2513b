package org.riskset.log;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A row of the {@code patient} table: who a key stands for. */
record Identity(int key, @Nullable String id, @Nullable Digest salt) {
  static final String SELECT = "select key, id, salt from patient where cohort = ? and ";

  static Identity read(ResultSet row) throws SQLException {
    return new Identity(row.getInt(1), row.getString(2), Sql.digestOrNull(row, 3));
  }

  /** The id, or a label once that has been erased. */
  String name() {
    return id == null ? ErasedLabel.of(key) : id;
  }

  @Override
  public String toString() {
    return "Patient " + key;
  }
}
