package org.riskset.source.fhir;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.io.StringReader;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.RSAPublicKeySpec;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;

/** Reads private keys from a JWK, a JWK Set, or PEM in the forms PKCS #8, PKCS #1 and SEC 1. */
final class PrivateKeys {
  private static final int P_384_BITS = 384;

  private PrivateKeys() {}

  /** Returns none if the text cannot be read. The parsers' messages could quote the key. */
  static List<JWK> parse(String text) {
    String content = text.replace("\uFEFF", "").strip();
    try {
      return content.startsWith("{") ? ofJson(content) : ofPem(content);
    } catch (ParseException | IOException | GeneralSecurityException | RuntimeException damaged) {
      return List.of();
    }
  }

  private static List<JWK> ofJson(String text) throws ParseException {
    Map<String, Object> json = JSONObjectUtils.parse(text);
    List<JWK> keys =
        json.containsKey("keys") ? JWKSet.parse(json).getKeys() : List.of(JWK.parse(json));
    return keys.stream().filter(JWK::isPrivate).toList();
  }

  private static List<JWK> ofPem(String text) throws IOException, GeneralSecurityException {
    List<JWK> keys = new ArrayList<>();
    try (PEMParser blocks = new PEMParser(new StringReader(text.replace("\\n", "\n")))) {
      for (Object block = blocks.readObject(); block != null; block = blocks.readObject()) {
        Object content = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
        if (content instanceof PrivateKeyInfo key) {
          withPublicPart(key).ifPresent(keys::add);
        }
      }
    }
    return keys;
  }

  /** Works out the public key, which a PEM file need not hold. */
  private static Optional<JWK> withPublicPart(PrivateKeyInfo encoded)
      throws IOException, GeneralSecurityException {
    boolean elliptic =
        encoded.getPrivateKeyAlgorithm().getAlgorithm().equals(X9ObjectIdentifiers.id_ecPublicKey);
    KeyFactory factory = KeyFactory.getInstance(elliptic ? "EC" : "RSA");
    PrivateKey key = factory.generatePrivate(new PKCS8EncodedKeySpec(encoded.getEncoded()));
    if (key instanceof RSAPrivateCrtKey rsa) {
      RSAPublicKeySpec shown = new RSAPublicKeySpec(rsa.getModulus(), rsa.getPublicExponent());
      return Optional.of(
          new RSAKey.Builder((RSAPublicKey) factory.generatePublic(shown)).privateKey(rsa).build());
    }
    if (key instanceof ECPrivateKey ec
        && Curve.P_384.equals(Curve.forECParameterSpec(ec.getParams()))) {
      ECPoint shown = ECNamedCurveTable.getByName("P-384").getG().multiply(ec.getS()).normalize();
      return Optional.of(
          new ECKey.Builder(
                  Curve.P_384,
                  ECKey.encodeCoordinate(P_384_BITS, shown.getAffineXCoord().toBigInteger()),
                  ECKey.encodeCoordinate(P_384_BITS, shown.getAffineYCoord().toBigInteger()))
              .privateKey(ec)
              .build());
    }
    return Optional.empty();
  }
}
