package dev.surety.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.commons.io.function.Uncheck;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.GroupWriter;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Writes Parquet with any schema and codec, and a row group for each row. */
final class ParquetFiles {

    private ParquetFiles() {}

    static byte[] of(String fields, List<Consumer<Group>> rows) {
        return of(fields, rows, CompressionCodecName.UNCOMPRESSED, page -> page);
    }

    static byte[] of(
            String fields, List<Consumer<Group>> rows, CompressionCodecName codec, UnaryOperator<byte[]> pack) {
        MessageType schema = MessageTypeParser.parseMessageType("message log {" + fields + "}");
        return Uncheck.get(() -> {
            Path path = Files.createTempFile("log", ".parquet");
            try {
                write(path, schema, rows, new Packer(codec, pack));
                return Files.readAllBytes(path);
            } finally {
                Files.delete(path);
            }
        });
    }

    private static void write(Path path, MessageType schema, List<Consumer<Group>> rows, Packer packer)
            throws IOException {
        ParquetFileWriter file = new ParquetFileWriter(
                new LocalOutputFile(path), schema, ParquetFileWriter.Mode.OVERWRITE, 1 << 20, 0, 64, 64, false);
        file.start();
        for (Consumer<Group> row : rows) {
            ColumnChunkPageWriteStore pages =
                    new ColumnChunkPageWriteStore(packer, schema, new HeapByteBufferAllocator(), 64);
            ColumnWriteStore columns = ParquetProperties.builder().build().newColumnWriteStore(schema, pages);
            RecordConsumer records = new ColumnIOFactory().getColumnIO(schema).getRecordWriter(columns);
            Group group = new SimpleGroup(schema);
            row.accept(group);
            new GroupWriter(records, schema).write(group);
            records.flush();
            file.startBlock(1);
            columns.flush();
            pages.flushToFileWriter(file);
            file.endBlock();
        }
        file.end(Map.of());
    }

    private record Packer(CompressionCodecName codec, UnaryOperator<byte[]> pack) implements BytesInputCompressor {

        @Override
        public BytesInput compress(BytesInput page) throws IOException {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            page.writeAllTo(bytes);
            return BytesInput.from(pack.apply(bytes.toByteArray()));
        }

        @Override
        public CompressionCodecName getCodecName() {
            return codec;
        }

        @Override
        public void release() {}
    }
}
