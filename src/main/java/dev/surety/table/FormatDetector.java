package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;

/** Recognises a file's format from its content, and unpacks it. Closing this releases whatever that took. */
final class FormatDetector implements Closeable {

    private static final int MOST_LAYERS = 2;
    private static final Pattern JSON = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*[\"}]|\\s*\\[\\s*]\\s*\\z");

    private final Hints hints;
    private final Limits limits;
    private final Findings findings;
    private final LongConsumer memory;
    private final ToIntFunction<List<String>> headerScore;
    private final Deque<Closeable> held = new ArrayDeque<>();
    private final List<String> layers = new ArrayList<>();
    private long received;

    FormatDetector(
            Hints hints,
            Limits limits,
            Findings findings,
            LongConsumer memory,
            ToIntFunction<List<String>> headerScore) {
        this.hints = hints;
        this.limits = limits;
        this.findings = findings;
        this.memory = memory;
        this.headerScore = headerScore;
    }

    RowReader open(InputStream upload) throws IOException {
        return hold(recognise(counting(upload, total -> {
            received = total;
            if (total > limits.bytes()) {
                throw BadTableException.pastLimit("bytes", limits.bytes(), "bytes");
            }
        })));
    }

    /** The archives around the table, as a suffix to its format. */
    String packing() {
        return layers.stream().map(layer -> ", " + layer).collect(joining());
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(held.toArray(Closeable[]::new));
    }

    static boolean startsWith(byte[] bytes, byte[] prefix) {
        return bytes.length >= prefix.length && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
    }

    private RowReader recognise(InputStream source) throws IOException {
        BufferedInputStream in = new BufferedInputStream(source, 1 << 16);
        in.mark(8);
        String magic = HexFormat.of().formatHex(in.readNBytes(8));
        in.reset();
        if (magic.startsWith("1f8b")) {
            return unpack(
                    "gzip",
                    hold(GzipCompressorInputStream.builder()
                            .setInputStream(in)
                            .setDecompressConcatenated(true)
                            .get()));
        } else if (magic.startsWith("504b0304") || magic.startsWith("504b0506")) {
            return zip(hold(SpooledFile.of(in::transferTo)));
        } else if (magic.startsWith("5041523115")) {
            return new ParquetRowReader(hold(SpooledFile.of(in::transferTo)), limits, memory);
        } else if (magic.startsWith("d0cf11e0")) {
            throw BadTableException.of("This is an old or password-protected Excel file. Save it as xlsx or CSV.");
        }
        TextDecoder text = new TextDecoder(in, hints.encoding(), findings);
        if (text.peek() < 0 && text.preview().isEmpty()) {
            throw BadTableException.at(1, null, "The file is empty.");
        } else if (text.preview().chars().limit(512).anyMatch(c -> c == 0)) {
            throw BadTableException.of(
                    "The file is not text. Send CSV, TSV, JSON, Parquet or xlsx, plain or in gzip or zip.");
        } else if (JSON.matcher(text.preview()).lookingAt()) {
            return new JsonRowReader(
                    hold(SpooledFile.of(out -> {
                        Writer utf8 = new OutputStreamWriter(out, UTF_8);
                        text.transferTo(utf8);
                        utf8.flush();
                    })),
                    limits);
        }
        return CsvRowReader.sniffing(text, headerScore, text::encoding);
    }

    private RowReader zip(SpooledFile spool) throws IOException {
        ZipFile zip = hold(ZipFile.builder().setPath(spool.file()).get());
        List<ZipArchiveEntry> files = Collections.list(zip.getEntries()).stream()
                .filter(entry -> !entry.isDirectory() && !entry.getName().matches("__MACOSX/.*|(.*/)?\\.DS_Store"))
                .toList();
        if (files.stream().anyMatch(entry -> entry.getName().equals("[Content_Types].xml"))) {
            measureWorkbook(zip, files);
            return new XlsxRowReader(spool, hints.sheet(), findings);
        }
        if (files.size() != 1) {
            throw BadTableException.of("The zip archive holds " + files.size() + " files. It must hold exactly one.");
        }
        return unpack("zip", hold(zip.getInputStream(files.get(0))));
    }

    /** A zip's stated sizes can lie, and a workbook's reader keeps all but the sheets in memory. */
    private void measureWorkbook(ZipFile zip, List<ZipArchiveEntry> files) throws IOException {
        long unpacked = 0;
        for (ZipArchiveEntry entry : files) {
            long before = unpacked;
            try (InputStream in =
                    counting(zip.getInputStream(entry), total -> limits.requireUnpacked(before + total, received))) {
                long size = in.transferTo(OutputStream.nullOutputStream());
                unpacked += size;
                memory.accept(entry.getName().contains("worksheets/") ? 0 : 3 * size);
            }
        }
    }

    private RowReader unpack(String layer, InputStream unpacked) throws IOException {
        layers.add(0, layer);
        if (layers.size() > MOST_LAYERS) {
            throw BadTableException.of("The file is packed more than twice. Send it packed once.");
        }
        return recognise(counting(unpacked, total -> limits.requireUnpacked(total, received)));
    }

    private <T extends Closeable> T hold(T resource) {
        held.push(resource);
        return resource;
    }

    private static InputStream counting(InputStream in, LongConsumer total) {
        return new ProxyInputStream(in) {
            private long count;

            @Override
            protected void afterRead(int bytes) {
                count += Math.max(0, bytes);
                total.accept(count);
            }
        };
    }
}
