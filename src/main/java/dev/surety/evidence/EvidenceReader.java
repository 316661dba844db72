package dev.surety.evidence;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.platform.StoredJson;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.function.IOFunction;

/** Reads an evidence archive. What is wrong with one is thrown with a message for the person who is verifying it. */
public final class EvidenceReader implements Closeable {

    private static final int LARGEST_ATTESTATION = 256 << 20;
    private static final int LONGEST_FORMAT = 100;

    private final ZipFile zip;

    public EvidenceReader(Path archive) throws IOException {
        zip = new ZipFile(archive.toFile());
    }

    public EvidenceVersion version() {
        String format = text(EvidenceFormat.FORMAT_ENTRY, LONGEST_FORMAT);
        return Arrays.stream(EvidenceVersion.values())
                .filter(version -> version.format().equals(format))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("The archive has a format that this release cannot read."));
    }

    /** The attestation's statement, which one of the trusted keys must have signed. */
    public byte[] signedStatement(List<PublicKey> trusted) throws GeneralSecurityException {
        require(
                zip.stream().map(ZipEntry::getName).distinct().count() == zip.size(),
                "The archive has two entries of one name.");

        return StoredJson.read(text(EvidenceFormat.ATTESTATION, LARGEST_ATTESTATION), DsseEnvelope.class)
                .open(trusted)
                .orElseThrow(() -> new IllegalArgumentException("No trusted key signed this attestation."));
    }

    public void requireDigest(String entry, String expected) {
        require(
                this.<String>read(entry, DigestUtils::sha256Hex).equals(expected),
                entry + " does not match its signed digest.");
    }

    public <T> T read(String name, IOFunction<InputStream, T> reader) {
        ZipEntry entry = zip.getEntry(name);
        require(entry != null, "The archive lacks " + name + ".");
        try (InputStream in = zip.getInputStream(entry)) {
            return reader.apply(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private String text(String entry, int mostBytes) {
        return new String(read(entry, in -> in.readNBytes(mostBytes)), UTF_8);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
