package dev.surety.engine.mdp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A SHA-256 over the things that define a statistical test. */
public final class Fingerprint {

    private final MessageDigest digest;

    public Fingerprint() {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }

    public Fingerprint add(String text) {
        digest.update((text.length() + ":" + text).getBytes(UTF_8));
        return this;
    }

    public Fingerprint add(double... numbers) {
        for (double number : numbers) {
            digest.update(
                    ByteBuffer.allocate(Double.BYTES).putDouble(number + 0.0).array());
        }
        return this;
    }

    public String hex() {
        return HexFormat.of().formatHex(digest.digest());
    }
}
