package dev.surety.internal.format.parquet;

import blue.strategic.parquet.ParquetReader;
import dev.surety.internal.format.row.CorruptFileGuard;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.format.row.SharedClaim;
import dev.surety.internal.format.row.Spool;
import dev.surety.internal.format.row.UnpackLimit;
import dev.surety.table.BadTableException;
import dev.surety.table.Limits;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOSupplier;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file, one row group at a time. */
public final class ParquetRowReader implements RowReader {

    private static final String FORMAT = "Parquet";

    /** A file whose row group may need more than this is read in slices of columns. */
    private static final long SLICE_BYTES = 48L << 20;

    /** The footer's objects, for each of its bytes. */
    private static final int FOOTER_GROWTH = 12;

    private final ParquetFileReader file;
    private final ParquetPages pages;
    private final ParquetRecord record;
    private final MessageColumnIO columns;
    private @Nullable RecordReader<String[]> group;
    private long leftInGroup;
    private long line;

    private ParquetRowReader(Spool spool, List<Type> fields, Limits limits, LongConsumer memory, LongConsumer unpacked)
            throws IOException {
        pages = new ParquetPages(CorruptFileGuard.passing(memory));
        file = openFile(spool, unpacked.andThen(pages::claim));
        try {
            FileMetaData about = file.getFileMetaData();
            MessageType schema = CorruptFileGuard.reading(
                    FORMAT, () -> new MessageType(about.getSchema().getName(), fields));
            record = CorruptFileGuard.reading(FORMAT, () -> new ParquetRecord(schema, limits));
            columns = CorruptFileGuard.reading(FORMAT, () -> {
                file.setRequestedSchema(schema);
                return new ColumnIOFactory(about.getCreatedBy()).getColumnIO(schema);
            });
            Map<String, Long> packed = largestChunks(file, ColumnChunkMetaData::getTotalSize);
            memory.accept(Math.min(
                    spool.size(),
                    fields.stream()
                            .mapToLong(field -> packed.getOrDefault(field.getName(), 0L))
                            .sum()));
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /**
     * Opens a Parquet file.
     *
     * @param unpacked is told the size of each page that is about to be unpacked
     */
    public static RowReader open(Spool spool, Limits limits, LongConsumer memory, LongConsumer unpacked)
            throws IOException {
        memory.accept(FOOTER_GROWTH * footerLength(spool));
        List<List<Type>> slices;
        try (ParquetFileReader file = openFile(spool, unpacked)) {
            List<BlockMetaData> groups = file.getRowGroups();
            if (groups.stream().mapToDouble(BlockMetaData::getRowCount).sum() > limits.rows()) {
                throw BadTableException.pastLimit("rows", limits.rows(), "rows");
            }
            UnpackLimit.require(
                    limits,
                    groups.stream().mapToLong(BlockMetaData::getTotalByteSize).sum(),
                    spool.size());
            slices = slices(file);
        }
        if (slices.size() == 1) {
            return new ParquetRowReader(spool, slices.get(0), limits, memory, unpacked);
        }
        SharedClaim ofSlices = new SharedClaim(memory);
        return new ColumnSlices(
                FORMAT,
                slices.stream()
                        .<IOSupplier<RowReader>>map(
                                fields -> () -> new ParquetRowReader(spool, fields, limits, ofSlices.next(), unpacked))
                        .toList(),
                limits);
    }

    private static ParquetFileReader openFile(Spool spool, LongConsumer unpacked) {
        return CorruptFileGuard.reading(
                FORMAT,
                () -> ParquetFileReader.open(
                        ParquetReader.makeInputFile(spool.file().toFile()),
                        ParquetReadOptions.builder(new PlainParquetConfiguration())
                                .withCodecFactory(new ParquetCodecs(unpacked))
                                .build()));
    }

    /**
     * Returns the footer's length, which stands before the file's last four bytes. A length that cannot be true counts
     * as 0, and the library then refuses the file.
     */
    private static long footerLength(Spool spool) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(spool.file().toFile(), "r")) {
            file.seek(Math.max(0, file.length() - 8));
            long length = Integer.toUnsignedLong(Integer.reverseBytes(file.readInt()));
            return length < file.length() ? length : 0;
        }
    }

    /**
     * Divides the columns into slices that are read one at a time. Ignored columns are read too, since they can show
     * that a premise fails.
     */
    private static List<List<Type>> slices(ParquetFileReader file) {
        Map<String, Long> needs = largestChunks(file, chunk -> chunk.getTotalSize() + chunk.getTotalUncompressedSize());
        List<List<Type>> slices = new ArrayList<>(List.of(new ArrayList<>()));
        long bytes = 0;
        for (Type field : file.getFileMetaData().getSchema().getFields()) {
            long need = needs.getOrDefault(field.getName(), 0L);
            if (bytes > 0 && bytes + need > SLICE_BYTES) {
                slices.add(new ArrayList<>());
                bytes = 0;
            }
            slices.get(slices.size() - 1).add(field);
            bytes += need;
        }
        return slices;
    }

    /** Returns, for each of the schema's own fields, its size in the row group where that is largest. */
    private static Map<String, Long> largestChunks(ParquetFileReader file, ToLongFunction<ColumnChunkMetaData> size) {
        Map<String, Long> largest = new HashMap<>();
        return CorruptFileGuard.reading(FORMAT, () -> {
            for (BlockMetaData group : file.getRowGroups()) {
                group.getColumns().stream()
                        .collect(Collectors.groupingBy(
                                chunk -> chunk.getPath().toArray()[0], Collectors.summingLong(size)))
                        .forEach((field, bytes) -> largest.merge(field, Math.max(0, bytes), Math::max));
            }
            return largest;
        });
    }

    @Override
    public boolean next(Row row) {
        row.begin(++line);
        if (line == 1) {
            record.names().forEach(row::add);
            return true;
        }
        return CorruptFileGuard.reading(FORMAT, () -> {
            while (group == null || leftInGroup <= 0) {
                group = null;
                PageReadStore read = file.readNextRowGroup();
                if (read == null) {
                    return false;
                }
                leftInGroup = read.getRowCount();
                group = columns.getRecordReader(pages.of(read), record);
            }
            leftInGroup--;
            for (String cell : group.read()) {
                row.add(cell);
            }
            return true;
        });
    }

    @Override
    public String format() {
        return FORMAT;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
