package org.riskset.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A SHA-256 digest, or a salt. */
public final class Digest {
  public static final Digest ZERO = new Digest(new byte[32]);
  private static final int SALT_BYTES = 16;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final byte[] bytes;

  public Digest(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Digest salt() {
    byte[] bytes = new byte[SALT_BYTES];
    RANDOM.nextBytes(bytes);
    return new Digest(bytes);
  }

  /**
   * Hashes a sequence of parts. A part is a digest's bytes, or else the UTF-8 of its text. Each is
   * preceded by its length as four bytes, or by −1 if it is null. Stored hashes depend on this
   * form.
   */
  public static Digest of(@Nullable Object... parts) {
    MessageDigest sha = sha256();
    ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
    for (Object part : parts) {
      byte[] bytes =
          part instanceof Digest digest ? digest.bytes : String.valueOf(part).getBytes(UTF_8);
      sha.update(length.putInt(0, part == null ? -1 : bytes.length).array());
      sha.update(bytes, 0, part == null ? 0 : bytes.length);
    }
    return new Digest(sha.digest());
  }

  /** Hashes a file's bytes, as {@code sha256sum} does. */
  public static Digest ofFile(Path file) {
    MessageDigest sha = sha256();
    try (InputStream in = new DigestInputStream(Files.newInputStream(file), sha)) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return new Digest(sha.digest());
  }

  public static Digest ofBytes(byte[] content) {
    return new Digest(sha256().digest(content));
  }

  /** Parses a digest from hexadecimal. */
  public static Digest parse(String text) {
    return new Digest(HexFormat.of().parseHex(text));
  }

  public String base64() {
    return Base64.getEncoder().encodeToString(bytes);
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every JVM has SHA-256", impossible);
    }
  }

  public byte[] bytes() {
    return bytes;
  }

  /** Compares in constant time, so it is safe for secrets. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Digest digest && MessageDigest.isEqual(bytes, digest.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Returns the digest in hexadecimal. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
