package org.riskset.report.institution;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.base.Text;
import org.riskset.db.Sql;

/** Stores the institution's name and logo. Earlier ones stay, for the editions that have them. */
@Singleton
public final class Institutions {
  private static final String SELECT = "select key, name, logo from institution ";

  private final DataSource source;

  Institutions(DataSource source) {
    this.source = source;
  }

  /** The name and logo that the next edition gets. */
  public Institution current() {
    return Sql.with(source, Institutions::last);
  }

  /** The name and logo that an edition was issued with. */
  public Institution withKey(int key) {
    return key == Institution.NONE.key()
        ? Institution.NONE
        : Sql.with(source, sql -> sql.first(SELECT + "where key = ?", Institutions::read, key))
            .orElseThrow();
  }

  /** Sets the name and keeps the logo. An empty name removes it. */
  @CanIgnoreReturnValue
  public Institution rename(Caller by, String name) {
    return change(by, before -> new Institution(before.key(), name, before.logo()));
  }

  /** Sets the logo and keeps the name. Null removes it. */
  @CanIgnoreReturnValue
  public Institution replaceLogo(Caller by, @Nullable Logo logo) {
    return change(by, before -> new Institution(before.key(), before.name(), logo));
  }

  @CanIgnoreReturnValue
  public Institution change(Caller by, UnaryOperator<Institution> change) {
    return Sql.inTransaction(
        source,
        sql -> {
          // Or a new name and a new logo, sent at once, could each undo the other.
          sql.queue("select pg_advisory_xact_lock('institution'::regclass::oid::bigint)");
          Institution before = last(sql);
          Institution after = change.apply(before);
          if (!after.name().isEmpty()) {
            Text.checkLine("name", after.name());
          }
          if (!after.equals(before)) {
            sql.update(
                "insert into institution (name, logo, set_by) values (?, nullif(?, ''::bytea), ?)",
                after.name(),
                after.logo() == null ? new byte[0] : after.logo().png(),
                by.name());
          }
          return last(sql);
        });
  }

  private static Institution last(Sql sql) {
    return sql.first(SELECT + "order by key desc limit 1", Institutions::read)
        .orElse(Institution.NONE);
  }

  private static Institution read(ResultSet row) throws SQLException {
    byte[] png = row.getBytes(3);
    return new Institution(row.getInt(1), row.getString(2), png == null ? null : new Logo(png));
  }
}
