package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** A temporary copy of an upload, for the formats that cannot be read front to back. */
final class SpooledFile implements Closeable {

    private static final Path FOLDER = Path.of(System.getProperty("java.io.tmpdir"));
    private static final Pattern NAME = Pattern.compile("surety-upload-(\\d+)-.*");

    static {
        removeOrphans();
    }

    private final Path file;

    private SpooledFile(Path file) {
        this.file = file;
    }

    static SpooledFile of(Source source) throws IOException {
        SpooledFile spool = new SpooledFile(Files.createTempFile(
                FOLDER, "surety-upload-" + ProcessHandle.current().pid() + "-", ""));
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(spool.file), 1 << 16)) {
            source.writeTo(out);
            return spool;
        } catch (IOException | RuntimeException e) {
            spool.close();
            throw e;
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

    /** A killed process cannot remove its own copies. */
    private static void removeOrphans() {
        for (File file : requireNonNullElse(FOLDER.toFile().listFiles(), new File[0])) {
            Matcher name = NAME.matcher(file.getName());
            if (name.matches()
                    && ProcessHandle.of(NumberUtils.toLong(name.group(1))).isEmpty()) {
                FileUtils.deleteQuietly(file);
            }
        }
    }

    interface Source {
        void writeTo(OutputStream out) throws IOException;
    }
}
