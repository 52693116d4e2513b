package org.riskset.access.account;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.hibernate.exception.ConstraintViolationException;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Account;
import org.riskset.access.Caller;
import org.riskset.access.Grant;
import org.riskset.access.Role;
import org.riskset.access.Secrets;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.log.store.Sites;

/**
 * Manages the accounts of people and tokens. Nothing is cached, so a change applies at once on
 * every node.
 */
@ApplicationScoped
public class Accounts implements PanacheRepositoryBase<AccountEntity, String> {
  /** A new token and its secret, which is shown only once. */
  public record Issued(Account account, String token) {}

  private static final String TOKEN_BY_SECRET =
      "select "
          + AccountEntity.COLUMNS
          + ", exists (select from account person where person.kind <> 'TOKEN' and lower(person.name) = lower(trim(account.name))) as shared from account where secret = ? and kind = 'TOKEN'";

  private final Digest adminToken;
  private final AccessRecord record;
  private final Sessions sessions;
  private final DataSource source;

  Accounts(
      @ConfigProperty(name = "riskset.admin-token") String adminToken,
      AccessRecord record,
      Sessions sessions,
      DataSource source) {
    this.source = source;
    this.adminToken = Digest.of(adminToken);
    this.record = record;
    this.sessions = sessions;
  }

  public Optional<Caller> holderOf(String token) {
    return adminToken.equals(Digest.of(token)) ? Optional.of(Caller.ROOT) : holderOfIssued(token);
  }

  /** Returns an account with the rights that it has now, unless it is disabled or has expired. */
  public Optional<Caller> inForce(String id) {
    return id.equals(Caller.ROOT.id())
        ? Optional.of(Caller.ROOT)
        : Sql.with(
                source, sql -> sql.first(AccountEntity.SELECT + "id = ?", AccountEntity::read, id))
            .flatMap(AccountEntity::caller);
  }

  private Optional<Caller> holderOfIssued(String token) {
    return Sql.with(
            source, sql -> sql.first(TOKEN_BY_SECRET, Accounts::token, Secrets.digest(token)))
        .flatMap(AccountEntity::caller);
  }

  /** Release 0.1.0 let a token take a person's name. Such a token signs as "name (token)". */
  private static AccountEntity token(ResultSet row) throws SQLException {
    AccountEntity entity = AccountEntity.read(row);
    if (row.getBoolean("shared") || isBuiltIn(entity.name)) {
      entity.name += " (token)";
    }
    return entity;
  }

  @Transactional
  public List<Account> all() {
    return listAll(Sort.by("name")).stream().map(AccountEntity::account).toList();
  }

  @Transactional
  public Issued issue(Caller by, String name, Grant grant, @Nullable Instant expiresAt) {
    if (expiresAt != null && !expiresAt.isAfter(Instant.now())) {
      throw Refusal.invalid("expiresAt has already passed.");
    }
    if (isBuiltIn(name) || userNamed(name.strip()).isPresent()) {
      throw taken(name);
    }
    String token = "rs_" + Secrets.random();
    AccountEntity entity = AccountEntity.of(Account.Kind.TOKEN, name, grant, Secrets.digest(token));
    entity.expiresAt = expiresAt;
    return new Issued(add(by, entity), token);
  }

  @Transactional
  public void revoke(Caller by, String id) {
    AccountEntity entity = entity(id, true);
    entity.disabled = true;
    record.ofRights(by, entity.account(), "revoked");
  }

  @Transactional
  @CanIgnoreReturnValue
  public Account createUser(Caller by, String name, String password, Grant grant) {
    checkFree(name);
    return add(by, AccountEntity.of(Account.Kind.PASSWORD, name, grant, Secrets.hash(password)));
  }

  private void checkFree(String name) {
    Text.checkLine("name", name);
    if (!name.equals(name.strip()) || isTaken(name)) {
      throw taken(name);
    }
  }

  /**
   * Returns whether a name is in use. A revoked token's name stays taken, because events are signed
   * with it.
   */
  private boolean isTaken(String name) {
    return name.equalsIgnoreCase(Caller.ROOT.name())
        || (Text.isPrintable(name, false) && count("lower(trim(name)) = lower(?1)", name) > 0);
  }

  private static boolean isBuiltIn(String name) {
    return Stream.of(Caller.ROOT.id(), Caller.ROOT.name()).anyMatch(name.strip()::equalsIgnoreCase);
  }

  private static Refusal taken(String name) {
    return Refusal.conflict(
        "The name %s is taken, or has a space around it. Choose another.", quote(name));
  }

  private Account add(Caller by, AccountEntity entity) {
    try {
      persistAndFlush(entity);
    } catch (ConstraintViolationException anotherWasQuicker) {
      throw taken(entity.name);
    }
    record.ofRights(by, entity.account(), "created");
    return entity.account();
  }

  /**
   * Changes a person's rights, status or password. Disabling them or setting a password ends their
   * sessions.
   *
   * @param givesRole whether the request named a role, which admits someone to whom the provider
   *     gives none
   */
  @Transactional
  @CanIgnoreReturnValue
  public Account changeUser(
      Caller by,
      String id,
      Grant grant,
      boolean givesRole,
      boolean disabled,
      @Nullable String password) {
    AccountEntity entity = entity(id, false);
    Account before = entity.account();
    if (id.equals(by.id()) && (disabled || !grant.equals(before.grant()))) {
      throw Refusal.invalid("You cannot change your own rights. Ask another administrator.");
    }
    if (password != null && before.kind() != Account.Kind.PASSWORD) {
      throw Refusal.invalid(
          "This person signs in through the identity provider, and has no password here.");
    }
    entity.grant(grant);
    entity.disabled = disabled;
    if (givesRole && before.awaitsRole()) {
      entity.roleFrom = Account.RoleSource.ADMIN.name();
    }
    entity.secret = password == null ? entity.secret : Secrets.hash(password);
    if (disabled || password != null) {
      sessions.endAll(before);
    }
    record.ofRights(
        by,
        entity.account(),
        (password == null ? "" : "new password; ")
            + "was "
            + before.grant()
            + (before.disabled() ? ", disabled" : ""));
    return entity.account();
  }

  @Transactional
  public Account user(String id) {
    return entity(id, false).account();
  }

  private AccountEntity entity(String id, boolean token) {
    return findByIdOptional(Text.isPrintable(id, false) ? id : "")
        .filter(entity -> (entity.account().kind() == Account.Kind.TOKEN) == token)
        .orElseThrow(() -> Refusal.notFound("There is no such account."));
  }

  @Transactional
  Optional<AccountEntity> userNamed(String name) {
    return Text.isPrintable(name, false)
        ? find("lower(name) = lower(?1) and kind <> 'TOKEN'", name).firstResultOptional()
        : Optional.empty();
  }

  /**
   * Finds or creates the account of someone who signed in through the provider. The provider gives
   * the name, and the role if it has one. Cohorts and sites are granted in Riskset.
   */
  @Transactional
  public Account vouchedFor(String subject, String name, @Nullable Role role) {
    String secret = Secrets.digest(subject);
    // Never look the account up by name: a name at the provider proves nothing about a local one.
    String marked = name + " " + secret.substring(0, 6);
    AccountEntity entity = find("secret = ?1 and kind = 'PROVIDER'", secret).firstResult();
    if (entity == null) {
      Grant grant = new Grant(requireNonNullElse(role, Role.VIEWER), List.of(), Sites.ALL);
      entity =
          AccountEntity.of(Account.Kind.PROVIDER, isTaken(name) ? marked : name, grant, secret);
      entity.roleFrom =
          (role == null ? Account.RoleSource.NOBODY : Account.RoleSource.PROVIDER).name();
      return add(entity.account().caller(), entity);
    }
    Account before = entity.account();
    if (!before.name().equalsIgnoreCase(name) && !before.name().equals(marked)) {
      entity.name = isTaken(name) ? marked : name;
    }
    if (role != null) {
      entity.role = role.name();
      entity.roleFrom = Account.RoleSource.PROVIDER.name();
    } else if (before.roleFrom() == Account.RoleSource.PROVIDER) {
      entity.roleFrom = Account.RoleSource.NOBODY.name();
      entity.role = Role.VIEWER.name();
      sessions.endAll(before);
    }
    Account after = entity.account();
    if (!after.equals(before)) {
      record.ofRights(
          after.caller(), after, "by the provider; was " + before.name() + ", " + before.grant());
    }
    return after;
  }
}
