package dev.surety.table;

import blue.strategic.parquet.ParquetReader;
import java.io.IOException;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file, one row group at a time. */
final class ParquetRowReader implements RowReader {

    private static final String FORMAT = "Parquet";

    private final ParquetFileReader file;
    private final ParquetRecord record;
    private final MessageColumnIO columns;
    private @Nullable RecordReader<String[]> group;
    private long leftInGroup;
    private long line;

    /** @param unpacked is told the size of each page that is about to be unpacked */
    ParquetRowReader(SpooledFile spool, Limits limits, LongConsumer memory, LongConsumer unpacked) throws IOException {
        file = CorruptFileGuard.reading(
                FORMAT,
                () -> ParquetFileReader.open(
                        ParquetReader.makeInputFile(spool.file().toFile()),
                        ParquetReadOptions.builder(new PlainParquetConfiguration())
                                .withCodecFactory(new ParquetCodecs(unpacked))
                                .build()));
        try {
            List<BlockMetaData> groups = file.getRowGroups();
            if (groups.stream().mapToDouble(BlockMetaData::getRowCount).sum() > limits.rows()) {
                throw BadTableException.pastLimit("rows", limits.rows(), "rows");
            }
            limits.requireUnpacked(
                    groups.stream().mapToLong(BlockMetaData::getTotalByteSize).sum(), spool.size());
            long largest = CorruptFileGuard.reading(
                    FORMAT,
                    () -> groups.stream()
                            .mapToLong(BlockMetaData::getCompressedSize)
                            .max()
                            .orElse(0));
            memory.accept(Math.max(0, largest));
            FileMetaData about = file.getFileMetaData();
            record = CorruptFileGuard.reading(FORMAT, () -> new ParquetRecord(about.getSchema(), limits));
            columns = CorruptFileGuard.reading(
                    FORMAT, () -> new ColumnIOFactory(about.getCreatedBy()).getColumnIO(about.getSchema()));
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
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
                PageReadStore pages = file.readNextRowGroup();
                if (pages == null) {
                    return false;
                }
                leftInGroup = pages.getRowCount();
                group = columns.getRecordReader(pages, record);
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
