package org.riskset.log.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.riskset.db.Digest;
import org.riskset.db.Sql;

/** A row of the {@code patient} table, which links a patient's key to their id. */
public record Identity(int key, @Nullable String id, @Nullable Digest salt) {
  public static final String SELECT = "select key, id, salt from patient where cohort = ? and ";

  public static Identity read(ResultSet row) throws SQLException {
    return new Identity(row.getInt(1), row.getString(2), Sql.digestOrNull(row, 3));
  }

  /** The id, or a label once that has been erased. */
  public String name() {
    return id == null ? ErasedLabel.of(key) : id;
  }

  @Override
  public String toString() {
    return "Patient " + key;
  }
}
