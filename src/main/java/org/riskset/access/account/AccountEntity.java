package org.riskset.access.account;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Account;
import org.riskset.access.Caller;
import org.riskset.access.Grant;
import org.riskset.access.Role;
import org.riskset.base.Text;
import org.riskset.db.Sql;
import org.riskset.log.store.Sites;

/** A row of {@code account}. */
@Entity
@Table(name = "account")
class AccountEntity extends PanacheEntityBase {
  static final String COLUMNS = "id, kind, name, role, cohorts, sites, disabled, expires_at";
  static final String SELECT = "select " + COLUMNS + " from account where ";

  @Id String id = "";
  String kind = "";
  String name = "";
  String role = "";
  String cohorts = "";
  String sites = "";
  String secret = "";
  boolean disabled;

  @Column(name = "role_from")
  @Nullable String roleFrom;

  @Column(name = "created_at")
  Instant createdAt = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  @Column(name = "expires_at")
  @Nullable Instant expiresAt;

  static AccountEntity of(Account.Kind kind, String name, Grant grant, String secret) {
    Text.checkLine("name", name);
    AccountEntity entity = new AccountEntity();
    entity.id = UUID.randomUUID().toString();
    entity.kind = kind.name();
    entity.name = name;
    entity.secret = secret;
    entity.grant(grant);
    return entity;
  }

  /**
   * Reads an account from a plain SQL row. The lookups that every request makes use this, to avoid
   * a persistence context and its transaction.
   */
  static AccountEntity read(ResultSet row) throws SQLException {
    AccountEntity entity = new AccountEntity();
    entity.id = row.getString(1);
    entity.kind = row.getString(2);
    entity.name = row.getString(3);
    entity.role = row.getString(4);
    entity.cohorts = row.getString(5);
    entity.sites = row.getString(6);
    entity.disabled = row.getBoolean(7);
    entity.expiresAt = Sql.instantOrNull(row, 8);
    return entity;
  }

  void grant(Grant grant) {
    // Someone whom the provider made an admin may keep their existing sites, but not get others.
    boolean keptAside = roleFrom != null && String.join("\n", grant.sites().names()).equals(sites);
    (keptAside ? grant.inForce() : grant).check();
    role = grant.role().name();
    cohorts = String.join("\n", grant.cohorts());
    sites = String.join("\n", grant.sites().names());
  }

  Account account() {
    Grant grant =
        new Grant(
            Role.valueOf(role),
            cohorts.lines().toList(),
            new Sites(sites.lines().collect(Collectors.toSet())));
    return new Account(
        id,
        Account.Kind.valueOf(kind),
        name,
        grant,
        disabled,
        createdAt,
        expiresAt,
        roleFrom == null ? null : Account.RoleSource.valueOf(roleFrom));
  }

  Optional<Caller> caller() {
    boolean usable = !disabled && (expiresAt == null || expiresAt.isAfter(Instant.now()));
    return usable ? Optional.of(account().caller()) : Optional.empty();
  }
}
