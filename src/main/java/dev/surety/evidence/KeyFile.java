package dev.surety.evidence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.nimbusds.jose.jwk.Curve;
import dev.surety.internal.archive.DsseEnvelope;
import dev.surety.platform.StartupRefusal;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.PublicKey;
import java.security.interfaces.ECPrivateKey;
import java.security.spec.ECFieldFp;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPublicKeySpec;
import java.util.Collections;
import java.util.List;
import javax.crypto.KeyAgreement;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.pem.PemContent;

/** Reads the operator's own signing key. */
final class KeyFile {
    private KeyFile() {}

    static KeyPair read(SigningSettings settings) {
        try {
            Path file = Path.of(settings.key());
            String text = new String(Files.readAllBytes(file), ISO_8859_1);
            Object key = text.contains("-----BEGIN ")
                    ? PemContent.of(text).getPrivateKey(StringUtils.defaultIfEmpty(settings.password(), null))
                    : fromKeystore(file, settings);
            if (!(key instanceof ECPrivateKey secret)
                    || !Curve.P_256.equals(Curve.forECParameterSpec(secret.getParams()))) {
                throw new GeneralSecurityException("It holds no private ECDSA key on the curve P-256.");
            }
            return new KeyPair(publicHalf(secret), secret);
        } catch (IOException | GeneralSecurityException | IllegalStateException | IllegalArgumentException e) {
            throw new StartupRefusal("surety.signing.key names %s, which cannot be used: %s"
                    .formatted(
                            settings.key(),
                            e instanceof NoSuchFileException ? "There is no such file." : e.getMessage()));
        }
    }

    private static @Nullable Object fromKeystore(Path file, SigningSettings settings)
            throws IOException, GeneralSecurityException {
        char[] password = settings.password().toCharArray();
        KeyStore store = KeyStore.getInstance(file.toFile(), password);
        List<String> aliases =
                settings.alias().isEmpty() ? Collections.list(store.aliases()) : List.of(settings.alias());
        if (aliases.size() != 1) {
            throw new GeneralSecurityException("Name one of its entries with surety.signing.alias: " + aliases + ".");
        }
        return store.getKey(aliases.get(0), password);
    }

    /**
     * Derives the public key from the private one, since the JDK cannot and a PEM file need not hold it. Key agreement
     * with the generator gives its x. Of the two points with that x, the key is the one that verifies a signature.
     */
    private static PublicKey publicHalf(ECPrivateKey secret) throws GeneralSecurityException {
        ECParameterSpec curve = secret.getParams();
        KeyFactory keys = KeyFactory.getInstance("EC");
        KeyAgreement agreement = KeyAgreement.getInstance("ECDH");
        agreement.init(secret);
        agreement.doPhase(keys.generatePublic(new ECPublicKeySpec(curve.getGenerator(), curve)), true);
        BigInteger x = new BigInteger(1, agreement.generateSecret());
        BigInteger p = ((ECFieldFp) curve.getCurve().getField()).getP();
        BigInteger y = x.pow(3)
                .add(curve.getCurve().getA().multiply(x))
                .add(curve.getCurve().getB())
                .modPow(p.add(BigInteger.ONE).shiftRight(2), p);
        PublicKey first = keys.generatePublic(new ECPublicKeySpec(new ECPoint(x, y), curve));
        return DsseEnvelope.sign(new byte[0], List.of(""), secret)
                        .open(List.of(first))
                        .isPresent()
                ? first
                : keys.generatePublic(new ECPublicKeySpec(new ECPoint(x, p.subtract(y)), curve));
    }
}
