package dev.surety.internal.archive;

import static dev.surety.internal.archive.UnsoundEvidenceException.require;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.surety.internal.canonical.MalformedTableException;
import dev.surety.internal.kernel.EvidenceVersion;
import dev.surety.internal.message.NewerReleaseException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UTFDataFormatException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;

/** Reads an evidence archive. What is wrong with the archive is an {@link UnsoundEvidenceException}, and a failing disk is not. */
public final class EvidenceReader implements Closeable {
    private static final int LARGEST_ATTESTATION = 256 << 20;
    private static final int LONGEST_FORMAT = 100;

    private final ZipFile zip;

    public EvidenceReader(Path archive) throws IOException {
        try {
            zip = new ZipFile(archive.toFile());
        } catch (ZipException | EOFException e) {
            throw new UnsoundEvidenceException("The file is not a whole zip archive: " + e.getMessage() + ".");
        }
    }

    public EvidenceVersion version() {
        String format = new String(read(EvidenceFormat.FORMAT_ENTRY, in -> in.readNBytes(LONGEST_FORMAT)), UTF_8);
        require(format.matches("surety-evidence/\\d+\n"), "The archive does not have the format of Surety's evidence.");
        return Arrays.stream(EvidenceVersion.values())
                .filter(version -> version.format().equals(format))
                .findFirst()
                .orElseThrow(() -> new NewerReleaseException("the format " + format.strip()));
    }

    /** Returns the attestation's statement, which one of the trusted keys must have signed. */
    public byte[] signedStatement(List<PublicKey> trusted) throws GeneralSecurityException {
        require(
                zip.stream().map(ZipEntry::getName).distinct().count() == zip.size(),
                "The archive has two entries of one name.");
        byte[] envelope = read(EvidenceFormat.ATTESTATION, in -> in.readNBytes(LARGEST_ATTESTATION));
        return DsseEnvelope.of(StrictJson.parse(envelope, "The attestation"))
                .open(trusted)
                .orElseThrow(() -> new UnsoundEvidenceException("No trusted key signed this attestation."));
    }

    /**
     * Refuses an entry that does not match its signed digest.
     *
     * @param expected null where the certificate should have signed a digest, and has not
     */
    public void requireDigest(String entry, @Nullable String expected) {
        require(
                this.<String>read(entry, DigestUtils::sha256Hex).equals(expected),
                entry + " does not match its signed digest.");
    }

    public <T> T read(String name, IOFunction<InputStream, T> reader) {
        ZipEntry entry = zip.getEntry(name);
        require(entry != null, "The archive lacks " + name + ".");
        try (InputStream in = zip.getInputStream(entry)) {
            return reader.apply(in);
        } catch (MalformedTableException | ZipException | EOFException | UTFDataFormatException e) {
            throw new UnsoundEvidenceException(
                    name + " is malformed. " + requireNonNullElse(e.getMessage(), "It ends too early."));
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
