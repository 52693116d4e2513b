package org.riskset.access;

import at.favre.lib.crypto.bcrypt.BCrypt;
import at.favre.lib.crypto.bcrypt.LongPasswordStrategies;
import java.security.SecureRandom;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.db.Digest;

/** Random secrets, and the forms in which secrets are stored. */
public final class Secrets {
  public static final int SHORTEST_PASSWORD = 12;
  private static final int COST = 12;
  private static final int RANDOM_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final BCrypt.Version VERSION = BCrypt.Version.VERSION_2B;

  private Secrets() {}

  public static String random() {
    byte[] bytes = new byte[RANDOM_BYTES];
    RANDOM.nextBytes(bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /** Hashes a random secret for storage. It cannot be guessed, so a fast digest is enough. */
  public static String digest(String secret) {
    return Digest.of(secret).toString();
  }

  public static String hash(String password) {
    if (password.length() < SHORTEST_PASSWORD || password.length() > Text.LONGEST_LINE) {
      throw Refusal.invalid(
          "A password has from %s to %s characters.", SHORTEST_PASSWORD, Text.LONGEST_LINE);
    }
    return BCrypt.with(VERSION, RANDOM, LongPasswordStrategies.hashSha512(VERSION))
        .hashToString(COST, password.toCharArray());
  }

  /**
   * Checks a password. It takes as long with no hash, so that timing does not reveal which names
   * exist.
   */
  public static boolean matches(String password, @Nullable String hash) {
    if (hash == null || password.length() > Text.LONGEST_LINE) {
      var unused = hash(random());
      return false;
    }
    return BCrypt.verifyer(VERSION, LongPasswordStrategies.hashSha512(VERSION))
        .verify(password.toCharArray(), hash.toCharArray())
        .verified;
  }
}
