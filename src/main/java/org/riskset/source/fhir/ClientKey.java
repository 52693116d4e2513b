package org.riskset.source.fhir;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.SettingGroup;

/** The private key with which Riskset proves who it is, by RS384 or ES384. */
public final class ClientKey {
  private static final int LARGEST_FILE_BYTES = 1 << 20;
  private static final int FEWEST_RSA_BITS = 2048;

  /** SMART allows five minutes. Less leaves room for a server whose clock is behind. */
  private static final Duration ASSERTION_LIFE = Duration.ofMinutes(4);

  private final JWK publicKey;
  private final JWSSigner signer;

  private ClientKey(JWK publicKey, JWSSigner signer) {
    this.publicKey = publicKey;
    this.signer = signer;
  }

  static Optional<ClientKey> read(SettingGroup declaration) {
    Optional<String> inline = declaration.secret("key");
    Optional<String> file = declaration.text("key-file");
    Optional<String> id = declaration.text("key-id");
    if (inline.isPresent() && file.isPresent()) {
      throw declaration.wrong("key", Message.of("Set KEY or KEY_FILE, and not both."));
    }
    String setting = inline.isPresent() ? "key" : "key-file";
    return inline
        .or(() -> file.map(path -> contentOf(path, declaration)))
        .map(text -> choose(PrivateKeys.parse(text), id, declaration, setting));
  }

  private static String contentOf(String path, SettingGroup declaration) {
    try (InputStream file = Files.newInputStream(Path.of(path))) {
      return new String(file.readNBytes(LARGEST_FILE_BYTES), StandardCharsets.UTF_8);
    } catch (IOException | InvalidPathException unreadable) {
      throw declaration.wrong(
          "key-file", Message.of("The file cannot be read. Check its path and permissions."));
    }
  }

  private static ClientKey choose(
      List<JWK> keys, Optional<String> id, SettingGroup declaration, String setting) {
    List<JWK> chosen =
        keys.size() > 1
            ? keys.stream()
                .filter(key -> id.isPresent() && id.get().equals(key.getKeyID()))
                .toList()
            : keys;
    if (keys.size() > 1 && chosen.size() != 1) {
      throw declaration.wrong(
          "key-id", Message.of("There are several private keys. Give the kid of one of them."));
    }
    return chosen.stream()
        .findFirst()
        .flatMap(key -> of(key, id))
        .orElseThrow(
            () ->
                declaration.wrong(
                    setting,
                    Message.of(
                        "Give a private key with no passphrase, as PEM or JWK: RSA of 2048 bits or more, or EC on the curve P-384.")));
  }

  private static Optional<ClientKey> of(JWK key, Optional<String> declaredId) {
    try {
      String id =
          declaredId.orElse(requireNonNullElse(key.getKeyID(), key.computeThumbprint().toString()));
      if (key instanceof RSAKey rsa && rsa.size() >= FEWEST_RSA_BITS) {
        RSAKey.Builder shown = new RSAKey.Builder(rsa.toRSAPublicKey()).keyUse(KeyUse.SIGNATURE);
        return Optional.of(
            new ClientKey(
                shown.algorithm(JWSAlgorithm.RS384).keyID(id).build(), new RSASSASigner(rsa)));
      }
      if (key instanceof ECKey ec && ec.getCurve().equals(Curve.P_384)) {
        ECKey.Builder shown =
            new ECKey.Builder(Curve.P_384, ec.toECPublicKey()).keyUse(KeyUse.SIGNATURE);
        return Optional.of(
            new ClientKey(
                shown.algorithm(JWSAlgorithm.ES384).keyID(id).build(), new ECDSASigner(ec)));
      }
      return Optional.empty();
    } catch (JOSEException | IllegalArgumentException unusable) {
      return Optional.empty();
    }
  }

  /** The JSON Web Key Set to register with the server. It has no private part. */
  public String publicKeySet() {
    return new JWKSet(publicKey).toString();
  }

  /** Signs a client assertion, which is good for one request to one token address. */
  String assertion(String clientId, URI tokenUrl, Instant now) {
    SignedJWT assertion =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.parse(publicKey.getAlgorithm().getName()))
                .type(JOSEObjectType.JWT)
                .keyID(publicKey.getKeyID())
                .build(),
            new JWTClaimsSet.Builder()
                .issuer(clientId)
                .subject(clientId)
                .audience(tokenUrl.toString())
                .expirationTime(Date.from(now.plus(ASSERTION_LIFE)))
                .jwtID(UUID.randomUUID().toString())
                .build());
    try {
      assertion.sign(signer);
    } catch (JOSEException damaged) {
      throw Refusal.invalid("The source's key cannot sign. Replace it.");
    }
    return assertion.serialize();
  }
}
