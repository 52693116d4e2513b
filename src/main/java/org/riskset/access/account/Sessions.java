package org.riskset.access.account;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Query;
import jakarta.transaction.Transactional;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.access.Account;
import org.riskset.access.Caller;
import org.riskset.access.Secrets;
import org.riskset.db.Sql;

/** Signed-in browsers, and the delays that follow failed sign-ins. Both are in the database. */
@ApplicationScoped
public class Sessions {
  public static final String COOKIE = "riskset-session";

  private final EntityManager database;
  private final DataSource source;
  private final Duration idle;
  private final Duration longest;

  Sessions(
      EntityManager database,
      DataSource source,
      @ConfigProperty(name = "riskset.session.idle") Duration idle,
      @ConfigProperty(name = "riskset.session.longest") Duration longest) {
    this.database = database;
    this.source = source;
    this.idle = idle;
    this.longest = longest;
  }

  private Query query(String sql, Object... parameters) {
    Query query = database.createNativeQuery(sql);
    IntStream.range(0, parameters.length).forEach(i -> query.setParameter(i + 1, parameters[i]));
    return query;
  }

  /**
   * Starts a session, and returns the cookie's value. The ID token is blank for a sign-in by
   * password.
   */
  @Transactional
  public String begin(Caller caller, String idToken) {
    String secret = Secrets.random();
    query(
            "delete from session where started_at < now() - ?1 * interval '1 second'",
            longest.toSeconds())
        .executeUpdate();
    query(
            "insert into session values (?1, ?2, now(), now(), nullif(?3, ''))",
            Secrets.digest(secret),
            caller.id(),
            idToken)
        .executeUpdate();
    return secret;
  }

  /**
   * Returns the caller of a valid session. A viewer's session has no idle timeout, because a viewer
   * sees no patient and may leave a dashboard on a wall.
   */
  public Optional<Caller> holderOf(String cookie, boolean byHand) {
    String digest = Secrets.digest(cookie);
    return Sql.with(
        source,
        sql -> {
          Optional<AccountEntity> found =
              sql.first(
                  AccountEntity.SELECT
                      + "id = (select account from session where digest = ? and started_at > now() - ? * interval '1 second') and (role = 'VIEWER' or (select used_at from session where digest = ?) > now() - ? * interval '1 second')",
                  AccountEntity::read,
                  digest,
                  longest.toSeconds(),
                  digest,
                  idle.toSeconds());
          if (byHand && found.isPresent()) {
            sql.update(
                "update session set used_at = now() where digest = ? and used_at < now() - interval '10 seconds'",
                digest);
          }
          return found.flatMap(AccountEntity::caller);
        });
  }

  /** Ends a session, and returns its ID token if it has one. */
  Optional<String> end(String cookie) {
    return Sql.with(
            source,
            sql ->
                sql.first(
                    "delete from session where digest = ? returning coalesce(id_token, '')",
                    row -> row.getString(1),
                    Secrets.digest(cookie)))
        .filter(token -> !token.isEmpty());
  }

  @Transactional
  void endAll(Account account) {
    query("delete from session where account = ?1", account.id()).executeUpdate();
    forgive(account.name());
  }

  /**
   * Records a sign-in attempt, or returns false if it comes too soon. The attempt counts as failed
   * until {@link #forgive} clears it, so parallel guesses gain nothing. From the fifth failure, the
   * wait doubles from two seconds up to five minutes.
   */
  @Transactional
  boolean mayAttempt(String name) {
    query("delete from sign_in_attempt where next_at < now() - interval '1 day'").executeUpdate();
    return query(
                "insert into sign_in_attempt as a values (?1, 1, now()) on conflict (name) do update set failures = a.failures + 1, next_at = now() + case when a.failures < 4 then 0 else least(300, power(2, least(a.failures, 20) - 3)) end * interval '1 second' where a.next_at <= clock_timestamp()",
                key(name))
            .executeUpdate()
        > 0;
  }

  @Transactional
  void forgive(String name) {
    query("delete from sign_in_attempt where name = ?1", key(name)).executeUpdate();
  }

  private static String key(String name) {
    return Secrets.digest(
        Normalizer.normalize(name, Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .toLowerCase(Locale.ROOT));
  }
}
