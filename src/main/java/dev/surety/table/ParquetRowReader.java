package dev.surety.table;

import blue.strategic.parquet.Hydrator;
import blue.strategic.parquet.ParquetReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;

/** Reads the columns of a Parquet file that are not lists or maps, one row group at a time. */
final class ParquetRowReader implements RowReader {

    private static final int JULIAN_EPOCH = 2_440_588;

    private final List<ColumnDescriptor> columns;
    private final ParquetReader<List<String>, List<String>, PrimitiveType> reader;
    private long line;

    ParquetRowReader(SpooledFile spool, Limits limits, LongConsumer memory) throws IOException {
        ParquetMetadata footer = CorruptFileGuard.reading(
                "Parquet", () -> ParquetReader.readMetadata(spool.file().toFile()));
        List<BlockMetaData> groups = footer.getBlocks();
        if (groups.stream().mapToDouble(BlockMetaData::getRowCount).sum() > limits.rows()) {
            throw BadTableException.pastLimit("rows", limits.rows(), "rows");
        }
        limits.requireUnpacked(
                groups.stream().mapToLong(BlockMetaData::getTotalByteSize).sum(), spool.size());
        memory.accept(Math.max(
                0,
                groups.stream()
                        .mapToLong(BlockMetaData::getCompressedSize)
                        .max()
                        .orElse(0)));
        columns = footer.getFileMetaData().getSchema().getColumns().stream()
                .filter(column -> column.getMaxRepetitionLevel() == 0)
                .toList();
        Map<List<String>, PrimitiveType> types = new HashMap<>();
        columns.forEach(column -> types.put(List.of(column.getPath()), column.getPrimitiveType()));
        reader = CorruptFileGuard.reading(
                "Parquet",
                () -> ParquetReader.spliterator(spool.file().toFile(), new Cells(), path -> types.get(List.of(path))));
    }

    @Override
    public boolean next(Row row) {
        row.begin(++line);
        if (line == 1) {
            columns.forEach(column -> row.add(String.join(".", column.getPath())));
            return true;
        }
        return CorruptFileGuard.reading("Parquet", () -> reader.tryAdvance(cells -> cells.forEach(row::add)));
    }

    @Override
    public String format() {
        return "Parquet";
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private static String text(PrimitiveType type, @Nullable Object value) {
        if (value instanceof Long number) {
            return type.stringifier().stringify(number.longValue());
        } else if (value instanceof Integer number) {
            return type.stringifier().stringify(number.intValue());
        } else if (value instanceof Float number) {
            return NumberOutput.toString(number.floatValue(), true);
        } else if (value instanceof Double number) {
            // pandas writes a missing value as NaN.
            return number.isNaN() ? "" : Spelling.of(number);
        } else if (value instanceof String hex && type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
            // Spark's timestamps: the nanoseconds of the day, then the Julian day.
            ByteBuffer bytes =
                    ByteBuffer.wrap(HexFormat.of().parseHex(hex.substring(2))).order(ByteOrder.LITTLE_ENDIAN);
            return Instant.ofEpochSecond((bytes.getInt(8) - JULIAN_EPOCH) * 86_400L, bytes.getLong(0))
                    .toString();
        }
        return Objects.toString(value, "");
    }

    private static final class Cells implements Hydrator<List<String>, List<String>, PrimitiveType> {

        @Override
        public List<String> start() {
            return new ArrayList<>();
        }

        @Override
        public List<String> add(List<String> cells, PrimitiveType type, @Nullable Object value) {
            cells.add(text(type, value));
            return cells;
        }

        @Override
        public List<String> finish(List<String> cells) {
            return cells;
        }
    }
}
