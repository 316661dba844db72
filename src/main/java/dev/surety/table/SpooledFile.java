package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.output.ProxyOutputStream;

/** A temporary copy of an upload, for a sender that must not set the pace, or a format that cannot be read front to back. */
public final class SpooledFile implements Closeable {
    private final Path file;

    private SpooledFile(Path file) {
        this.file = file;
    }

    /** A failure to write is unchecked, so that it is never taken for a fault of the upload. */
    static SpooledFile of(Source source) throws IOException {
        SpooledFile spool = new SpooledFile(Uncheck.get(() -> Files.createTempFile(ScratchFolder.get(), "", "")));
        try (OutputStream out = new BufferedOutputStream(unchecked(Files.newOutputStream(spool.file)), 1 << 16)) {
            source.writeTo(out);
        } catch (IOException | RuntimeException | Error e) {
            spool.close();
            throw e;
        }
        return spool;
    }

    /** Commons IO's own unchecked stream writes a byte at a time. */
    private static OutputStream unchecked(OutputStream file) {
        return new ProxyOutputStream(file) {
            @Override
            protected void handleIOException(IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    /** Takes in what is left of an upload, and gives it from a file that is deleted when it is closed. */
    public static InputStream restOf(InputStream upload, long mostBytes) {
        try {
            SpooledFile rest = of(out -> {
                if (IOUtils.copyLarge(upload, out, 0, mostBytes) == mostBytes && upload.read() >= 0) {
                    throw BadTableException.pastLimit("bytes", mostBytes, "bytes");
                }
            });
            return Files.newInputStream(rest.file, StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw BadTableException.unreadable(e);
        }
    }

    /** The text in UTF-8. */
    static SpooledFile ofText(Reader text) throws IOException {
        return of(out -> {
            Writer utf8 = new OutputStreamWriter(out, UTF_8);
            text.transferTo(utf8);
            utf8.flush();
        });
    }

    Path file() {
        return file;
    }

    long size() throws IOException {
        return Files.size(file);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(file);
    }

    interface Source {
        void writeTo(OutputStream out) throws IOException;
    }
}
