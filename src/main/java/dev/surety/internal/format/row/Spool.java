package dev.surety.internal.format.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.table.ScratchFolder;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.output.ProxyOutputStream;

/** A temporary copy of an upload, which is deleted when it is closed. Some formats cannot be read front to back. */
public final class Spool implements Closeable {
    private final Path file;

    private Spool(Path file) {
        this.file = file;
    }

    /**
     * Copies a source to a temporary file. A failure to write is unchecked, so that it is never taken for a fault of
     * the upload.
     */
    public static Spool of(Source source) throws IOException {
        Spool spool = new Spool(Uncheck.get(() -> Files.createTempFile(ScratchFolder.get(), "", "")));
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

    /** Copies the text to a temporary file in UTF-8. */
    public static Spool ofText(Reader text) throws IOException {
        return of(out -> {
            Writer utf8 = new OutputStreamWriter(out, UTF_8);
            text.transferTo(utf8);
            utf8.flush();
        });
    }

    public Path file() {
        return file;
    }

    public long size() throws IOException {
        return Files.size(file);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(file);
    }

    public interface Source {
        void writeTo(OutputStream out) throws IOException;
    }
}
