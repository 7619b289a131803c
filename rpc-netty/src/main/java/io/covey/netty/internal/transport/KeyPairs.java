package io.covey.netty.internal.transport;

import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells whether a key is a certificate's. A subclass only to reach Netty's PEM readers. */
abstract class KeyPairs extends SslContext {
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "ECDSA", "SHA256withECDSA");

  private KeyPairs() {}

  /** A key of an unusual kind gets the benefit of the doubt. */
  static boolean match(InputStream chain, InputStream key, @Nullable String password)
      throws GeneralSecurityException, IOException {
    PublicKey certified = toX509Certificates(chain)[0].getPublicKey();
    PrivateKey own = toPrivateKey(key, password);
    String algorithm = SIGNATURES.get(own.getAlgorithm());
    if (algorithm == null) {
      return true;
    }
    Signature signer = Signature.getInstance(algorithm);
    signer.initSign(own);
    byte[] signature = signer.sign();
    Signature verifier = Signature.getInstance(algorithm);
    try {
      verifier.initVerify(certified);
      return verifier.verify(signature);
    } catch (InvalidKeyException | SignatureException otherKindOrSize) {
      return false;
    }
  }
}
