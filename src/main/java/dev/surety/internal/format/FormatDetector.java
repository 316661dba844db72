package dev.surety.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.internal.format.csv.CsvRowReader;
import dev.surety.internal.format.csv.TextDecoder;
import dev.surety.internal.format.json.JsonRowReader;
import dev.surety.internal.format.parquet.ParquetRowReader;
import dev.surety.internal.format.rllib.RllibRowReader;
import dev.surety.internal.format.row.ReadAhead;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.format.row.SharedClaim;
import dev.surety.internal.format.row.Spool;
import dev.surety.internal.format.row.UnpackLimit;
import dev.surety.internal.format.vw.DsjsonRowReader;
import dev.surety.internal.format.vw.VwLine;
import dev.surety.internal.format.vw.VwRowReader;
import dev.surety.internal.format.xlsx.NumberFormats;
import dev.surety.internal.format.xlsx.WorkbookRepair;
import dev.surety.internal.format.xlsx.XlsxRowReader;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/** Recognises a file's format from its content, and unpacks it. Closing this releases whatever that took. */
public final class FormatDetector implements Closeable {

    private static final int MOST_LAYERS = 2;
    private static final int HEAD = 512;
    private static final Pattern JSON = Pattern.compile("\\s*(\\[\\s*)?\\{\\s*[\"}]|\\s*\\[\\s*]\\s*\\z");

    private final Hints hints;
    private final Limits limits;
    private final Findings findings;
    private final FaultRewriter faults;
    private final LongConsumer memory;
    private final ToIntFunction<List<String>> headerScore;
    private final List<String> givenHeader;
    private final Deque<Closeable> held = new ArrayDeque<>();
    private final List<String> layers = new ArrayList<>();

    /** The bytes that each layer has given, the upload itself first. The parts of an archive share it. */
    private long[] given = new long[MOST_LAYERS + 2];

    private int depth;
    private final SharedClaim ofParts;

    public FormatDetector(
            Hints hints,
            Limits limits,
            Findings findings,
            FaultRewriter faults,
            LongConsumer memory,
            ToIntFunction<List<String>> headerScore) {
        this.hints = hints;
        this.limits = limits;
        this.findings = findings;
        this.faults = faults;
        this.memory = memory;
        this.ofParts = new SharedClaim(memory);
        this.givenHeader = requireNonNullElse(hints.header(), List.of());
        // Without a header in the file, the right separator is the one that gives a row as many cells as there are
        // names.
        this.headerScore = givenHeader.isEmpty() ? headerScore : cells -> cells.size() == givenHeader.size() ? 1 : 0;
    }

    public RowReader open(InputStream upload) throws IOException {
        RowReader rows = recognise(counting(upload, bytes -> {
            given[0] += bytes;
            if (given[0] > limits.bytes()) {
                throw BadTableException.pastLimit("bytes", limits.bytes(), "bytes");
            }
        }));
        RowReader held = hold(rows instanceof ReadAhead.Source csv ? new ReadAhead(csv, limits, memory) : rows);
        return rows instanceof PartsRowReader ? held : headed(held, rows);
    }

    /** Puts the header that the caller gave, if any, above the rows that come from a format's reader. */
    private RowReader headed(RowReader rows, RowReader format) {
        if (givenHeader.isEmpty()) {
            return rows;
        }
        if (!(format instanceof CsvRowReader || format instanceof XlsxRowReader)) {
            throw BadTableException.of(
                    Message.of("This format names its own columns. Leave out %s.", Message.parameter("header")));
        }
        return new HeadedRowReader(rows, givenHeader);
    }

    /** Returns the archives around the table, as a suffix to its format. */
    public String packing() {
        return layers.stream().map(layer -> ", " + layer).collect(joining());
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(held.toArray(Closeable[]::new));
    }

    private RowReader recognise(InputStream source) throws IOException {
        BufferedInputStream in = new BufferedInputStream(source, 1 << 16);
        in.mark(HEAD);
        String head = new String(in.readNBytes(HEAD), ISO_8859_1);
        in.reset();
        Optional<Compression> compression = Compression.of(head);
        if (compression.isPresent()) {
            enter(compression.get().label());
            return unpacked(compression.get().unpack(in, memory));
        } else if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
            return zip(hold(Spool.of(in::transferTo)));
        } else if (head.startsWith("PAR1\25")) {
            Spool spool = hold(Spool.of(in::transferTo));
            return ParquetRowReader.open(spool, limits, memory, allowance(depth + 1, spool.size()));
        }
        UnreadFormats.refuseContent(head);
        TextDecoder text = new TextDecoder(in, hints.encoding(), findings);
        if (text.peek() < 0 && text.preview().isEmpty()) {
            return new CsvRowReader(text, ',', text::encoding);
        } else if (text.preview().chars().limit(HEAD).anyMatch(c -> c == 0)) {
            throw BadTableException.of("The file is not text. Send CSV, TSV, JSON, Parquet or xlsx, "
                    + "plain or in zip, gzip, bzip2, xz or zstd.");
        } else if (JSON.matcher(text.preview()).lookingAt()) {
            return json(hold(Spool.ofText(text)));
        } else if (VwLine.beginsLog(text.preview())) {
            return new VwRowReader(hold(Spool.ofText(text)), limits, findings);
        }
        return CsvRowReader.sniffing(text, headerScore, text::encoding);
    }

    private RowReader json(Spool spool) {
        if (RllibRowReader.recognises(spool, limits)) {
            return new RllibRowReader(spool, limits, findings, memory, allowance(depth + 1, 0));
        }
        JsonRowReader rows = hold(new JsonRowReader(spool, limits, DsjsonRowReader::marksAnEvent));
        return DsjsonRowReader.recognises(rows.keys(), hints)
                ? new DsjsonRowReader(rows, hints, limits, findings)
                : rows;
    }

    private RowReader zip(Spool spool) throws IOException {
        ZipFile zip = hold(ZipFile.builder().setPath(spool.file()).get());
        List<ZipArchiveEntry> files = Collections.list(zip.getEntries()).stream()
                .filter(entry -> !entry.isDirectory())
                .toList();
        for (ZipArchiveEntry entry : files) {
            UnreadFormats.refuseEntry(entry.getName());
            if (!zip.canReadEntryData(entry)) {
                throw BadTableException.of("The zip archive has a password, or a compression that is not read. "
                        + "Zip it again with the default settings.");
            }
        }
        if (files.stream().anyMatch(entry -> entry.getName().equals("[Content_Types].xml"))) {
            return workbook(spool, zip, files);
        }
        enter("zip");
        List<ZipArchiveEntry> parts = Parts.among(files).stream()
                .filter(entry -> entry.getSize() != 0)
                .toList();
        if (parts.isEmpty()) {
            throw BadTableException.of("The zip archive holds no file with data.");
        } else if (parts.size() == 1 && Parts.partition(parts.get(0).getName()).isEmpty()) {
            return unpacked(zip.getInputStream(parts.get(0)));
        }
        return new PartsRowReader(
                parts.stream().map(ZipArchiveEntry::getName).toList(),
                (index, again) -> part(zip.getInputStream(parts.get(index)), again),
                limits,
                faults);
    }

    /** Opens one part of an archive. Only one part is open at a time, so only the largest need of memory is claimed. */
    private PartsRowReader.Part part(InputStream content, boolean again) throws IOException {
        FormatDetector inner = new FormatDetector(hints, limits, findings, faults, ofParts.next(), headerScore);
        inner.depth = depth;
        inner.given = again ? Arrays.copyOf(new long[] {given[0]}, given.length) : given;
        try {
            RowReader rows = inner.hold(inner.unpacked(content));
            if (rows instanceof PartsRowReader) {
                throw BadTableException.of("It is itself an archive of parts. Put all parts in one zip archive.");
            }
            return new PartsRowReader.Part(headed(rows, rows), inner, inner.packing());
        } catch (IOException | RuntimeException e) {
            IOUtils.closeQuietly(inner);
            throw e;
        }
    }

    /** Returns null for a workbook without styles. A workbook may also hold richStyles.xml, whose name is longer. */
    private static @Nullable NumberFormats numberFormats(ZipFile zip, List<ZipArchiveEntry> files) throws IOException {
        Optional<ZipArchiveEntry> styles = files.stream()
                .filter(entry -> entry.getName().matches("(?i).*styles\\.xml"))
                .min(Comparator.comparingInt(entry -> entry.getName().length()));
        if (styles.isEmpty()) {
            return null;
        }
        try (InputStream in = zip.getInputStream(styles.orElseThrow())) {
            return NumberFormats.read(in);
        }
    }

    /** Opens a workbook. A zip's stated sizes can lie, and a workbook's reader keeps all but the sheets in memory. */
    private RowReader workbook(Spool spool, ZipFile zip, List<ZipArchiveEntry> files) throws IOException {
        Set<ZipArchiveEntry> repairs = new HashSet<>();
        for (ZipArchiveEntry entry : files) {
            try (InputStream in = counting(zip.getInputStream(entry), allowance(depth + 1, 0))) {
                WorkbookRepair.Need need = new WorkbookRepair.Need();
                long size = in.transferTo(need);
                boolean sheet = entry.getName().contains("worksheets/");
                memory.accept(sheet ? 0 : 3 * size);
                if (sheet && need.isFound() && entry.getName().endsWith(".xml")) {
                    repairs.add(entry);
                }
            }
        }
        return new XlsxRowReader(
                repairs.isEmpty() ? spool : hold(WorkbookRepair.copy(zip, files, repairs)),
                numberFormats(zip, files),
                hints.sheet(),
                findings,
                headerScore);
    }

    private void enter(String layer) {
        layers.add(0, layer);
        if (++depth > MOST_LAYERS) {
            throw BadTableException.of("The file is packed more than twice. Send it packed once.");
        }
    }

    private RowReader unpacked(InputStream content) throws IOException {
        return recognise(counting(hold(content), allowance(depth, 0)));
    }

    /** Counts a layer's bytes against what the upload, or a larger file that came out of it, may unpack to. */
    private LongConsumer allowance(int layer, long packed) {
        return bytes -> {
            given[layer] += bytes;
            UnpackLimit.require(limits, given[layer], Math.max(given[0], packed));
        };
    }

    private <T extends Closeable> T hold(T resource) {
        held.push(resource);
        return resource;
    }

    private static InputStream counting(InputStream in, LongConsumer read) {
        return new ProxyInputStream(in) {
            @Override
            protected void afterRead(int bytes) {
                read.accept(Math.max(0, bytes));
            }
        };
    }
}
