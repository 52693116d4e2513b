package org.riskset.app.upkeep;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.SymmetricKeyAlgorithmTags;
import org.bouncycastle.openpgp.PGPCompressedData;
import org.bouncycastle.openpgp.PGPEncryptedData;
import org.bouncycastle.openpgp.PGPEncryptedDataGenerator;
import org.bouncycastle.openpgp.PGPEncryptedDataList;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPLiteralData;
import org.bouncycastle.openpgp.PGPLiteralDataGenerator;
import org.bouncycastle.openpgp.PGPPBEEncryptedData;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;
import org.bouncycastle.openpgp.operator.bc.BcPBEDataDecryptorFactory;
import org.bouncycastle.openpgp.operator.bc.BcPBEKeyEncryptionMethodGenerator;
import org.bouncycastle.openpgp.operator.bc.BcPGPDataEncryptorBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;

/**
 * Encrypts a backup under a passphrase, as an OpenPGP message (RFC 4880) with AES-256 and integrity
 * protection. GnuPG opens it without Riskset.
 */
public final class Encryption {
  private static final int SHORTEST_PASSPHRASE = 16;
  private static final int LONGEST_FILE_BYTES = 4096;
  private static final int BUFFER = 1 << 16;

  /** OpenPGP's code for the most rounds of hashing that a passphrase can get. */
  private static final int MOST_ROUNDS = 0xff;

  private final char[] passphrase;

  private Encryption(String passphrase) {
    this.passphrase = passphrase.toCharArray();
  }

  /** Reads the passphrase from a file's first line, as GnuPG's --passphrase-file does. */
  public static Encryption withPassphraseIn(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new Encryption(
          new String(in.readNBytes(LONGEST_FILE_BYTES), UTF_8).lines().findFirst().orElse(""));
    } catch (IOException failure) {
      throw Refusal.invalid(
          "Cannot read the passphrase in %s. Check its name and permissions.", file);
    }
  }

  /**
   * Refuses a short passphrase, because anyone who has the backup can guess as fast as their
   * computers allow.
   */
  public void requireLongPassphrase() {
    if (passphrase.length < SHORTEST_PASSPHRASE) {
      throw Refusal.invalid(
          "The passphrase needs at least %s characters. openssl rand -base64 32 makes a good one.",
          SHORTEST_PASSPHRASE);
    }
  }

  /** Tests the file's first bit, which is set in every OpenPGP packet and clear in a zip file. */
  static boolean isEncrypted(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return in.read() >= 0x80;
    }
  }

  @SuppressWarnings("JavaUtilDate") // the library takes a Date
  public void write(OutputStream out, PrivateFiles.Contents contents) throws IOException {
    try {
      PGPEncryptedDataGenerator generator =
          new PGPEncryptedDataGenerator(
              new BcPGPDataEncryptorBuilder(SymmetricKeyAlgorithmTags.AES_256)
                  .setWithIntegrityPacket(true)
                  .setSecureRandom(new SecureRandom()));
      generator.addMethod(
          new BcPBEKeyEncryptionMethodGenerator(
              passphrase,
              new BcPGPDigestCalculatorProvider().get(HashAlgorithmTags.SHA256),
              MOST_ROUNDS));
      try (OutputStream encrypted = generator.open(out, new byte[BUFFER]);
          OutputStream plain =
              new PGPLiteralDataGenerator()
                  .open(
                      encrypted,
                      PGPLiteralData.BINARY,
                      "backup.zip",
                      PGPLiteralData.NOW,
                      new byte[BUFFER])) {
        contents.writeTo(plain);
      }
    } catch (PGPException failure) {
      throw new IllegalStateException("The backup could not be encrypted", failure);
    }
  }

  /**
   * Returns the decrypted stream. Read it to the end, because only then does it fail if the file
   * has been altered.
   */
  InputStream read(InputStream file) throws IOException {
    try {
      if (!(new BcPGPObjectFactory(new BufferedInputStream(file, BUFFER)).nextObject()
              instanceof PGPEncryptedDataList list)
          || list.isEmpty()
          || !(list.get(0) instanceof PGPPBEEncryptedData data)
          || !(data.isIntegrityProtected() || data.isAEAD())) {
        throw new IOException("it is not encrypted under a passphrase");
      }
      Object content =
          new BcPGPObjectFactory(
                  data.getDataStream(
                      new BcPBEDataDecryptorFactory(
                          passphrase, new BcPGPDigestCalculatorProvider())))
              .nextObject();
      if (content instanceof PGPCompressedData compressed) {
        content = new BcPGPObjectFactory(compressed.getDataStream()).nextObject();
      }
      if (!(content instanceof PGPLiteralData literal)) {
        throw new IOException("it holds no file");
      }
      return new Checked(literal.getInputStream(), data);
    } catch (PGPException failure) {
      throw new IOException("the passphrase is wrong, or the file is damaged", failure);
    }
  }

  private static final class Checked extends InputStream {
    private final InputStream in;
    private final PGPEncryptedData data;
    private boolean ended;

    Checked(InputStream in, PGPEncryptedData data) {
      this.in = in;
      this.data = data;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) < 1 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = ended ? -1 : in.read(buffer, offset, length);
      if (count < 0 && !ended) {
        ended = true;
        try {
          if (!data.isAEAD() && !data.verify()) {
            throw new IOException("it has been altered or damaged");
          }
        } catch (PGPException failure) {
          throw new IOException("it has been altered or damaged", failure);
        }
      }
      return count;
    }
  }
}
