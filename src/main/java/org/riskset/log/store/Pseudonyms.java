package org.riskset.log.store;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.OptionalInt;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.riskset.db.Digest;

/**
 * A cohort's pseudonyms: each patient's internal key, encrypted as one AES block under the cohort's
 * secret. They do not depend on the id, never change, and differ between cohorts.
 */
public final class Pseudonyms {
  private static final int BLOCK = 16;

  private final SecretKeySpec key;
  private final Cipher encrypting;
  private @Nullable Cipher decrypting;

  public Pseudonyms(Head head) {
    key = new SecretKeySpec(Digest.of(head.secret(), "pseudonyms").bytes(), "AES");
    encrypting = cipher(Cipher.ENCRYPT_MODE);
  }

  @SuppressWarnings("InsecureCryptoUsage") // one block, used as a keyed permutation
  private Cipher cipher(int mode) {
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(mode, key);
      return cipher;
    } catch (GeneralSecurityException impossible) {
      throw new IllegalStateException("Every JVM has AES", impossible);
    }
  }

  public synchronized String of(int patient) {
    return "p"
        + HexFormat.of()
            .formatHex(encrypting.update(ByteBuffer.allocate(BLOCK).putInt(patient).array()));
  }

  /** The key that a pseudonym stands for, if it is one. */
  public synchronized OptionalInt patient(String pseudonym) {
    if (!pseudonym.matches("p[0-9a-f]{32}")) {
      return OptionalInt.empty();
    }
    if (decrypting == null) {
      decrypting = cipher(Cipher.DECRYPT_MODE);
    }
    int patient =
        ByteBuffer.wrap(decrypting.update(HexFormat.of().parseHex(pseudonym.substring(1))))
            .getInt();
    return of(patient).equals(pseudonym) ? OptionalInt.of(patient) : OptionalInt.empty();
  }
}
