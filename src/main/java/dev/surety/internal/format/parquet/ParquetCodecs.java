package dev.surety.internal.format.parquet;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.surety.table.BadTableException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/** Unpacks Parquet's pages. The library's own factory needs Hadoop for gzip, LZ4 and Brotli. */
final class ParquetCodecs implements CompressionCodecFactory {

    private final LongConsumer unpacked;

    /**
     * Creates the codecs for one file.
     *
     * @param unpacked is told each page's size before it is unpacked, and throws if that is too much
     */
    ParquetCodecs(LongConsumer unpacked) {
        this.unpacked = unpacked;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput page, int size) throws IOException {
                if (codec == CompressionCodecName.UNCOMPRESSED) {
                    return page;
                }
                unpacked.accept(Math.max(0, size));
                byte[] bytes = size == 0
                        ? new byte[0]
                        : unpack(codec, page.toInputStream().readAllBytes(), size);
                if (bytes.length != size) {
                    throw new IOException("A page has another size than its header says.");
                }
                return BytesInput.from(bytes);
            }

            @Override
            public void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size) {
                throw new UnsupportedOperationException("Only off-heap reading asks for this.");
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("Parquet is only read.");
    }

    @Override
    public void release() {}

    private static byte[] unpack(CompressionCodecName codec, byte[] page, int size) throws IOException {
        InputStream in = new ByteArrayInputStream(page);
        return switch (codec) {
            case SNAPPY -> Snappy.uncompressedLength(page) == size ? Snappy.uncompress(page) : new byte[0];
            case GZIP -> take(new GZIPInputStream(in), size);
            case ZSTD -> take(new ZstdInputStreamNoFinalizer(in), size);
            case BROTLI -> take(new BrotliInputStream(in), size);
            case LZ4_RAW -> take(new BlockLZ4CompressorInputStream(in), size);
            case LZ4 -> hadoopLz4(page, size);
            default ->
                throw BadTableException.of("The Parquet file is compressed with " + codec
                        + ", which is not read. Save it with snappy, zstd, gzip, LZ4, Brotli or none.");
        };
    }

    /**
     * Decompresses an LZ4 page. Hadoop puts two sizes before each block. Other writers gave the same codec's name to
     * one bare block.
     */
    private static byte[] hadoopLz4(byte[] page, int size) throws IOException {
        ByteBuffer frames = ByteBuffer.wrap(page);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        while (frames.remaining() > 8) {
            int whole = frames.getInt();
            int packed = frames.getInt();
            if (whole < 0 || whole > size - out.size() || packed < 0 || packed > frames.remaining()) {
                break;
            }
            out.write(take(
                    new BlockLZ4CompressorInputStream(new ByteArrayInputStream(page, frames.position(), packed)),
                    whole));
            frames.position(frames.position() + packed);
        }
        return out.size() == size ? out.toByteArray() : unpack(CompressionCodecName.LZ4_RAW, page, size);
    }

    private static byte[] take(InputStream unpacking, int size) throws IOException {
        try (unpacking) {
            return unpacking.readNBytes(size);
        }
    }
}
