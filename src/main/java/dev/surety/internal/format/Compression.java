package dev.surety.internal.format;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.surety.internal.format.row.SharedClaim;
import dev.surety.table.BadTableException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** The ways in which one file can be packed. Each reads on through streams laid end to end, as parallel packers write them. */
enum Compression {
    GZIP("\\x1f\\x8b"),
    BZIP2("BZh[1-9](1AY&SY|\\x17rE8P\\x90)"),
    XZ("\\xfd7zXZ\\x00"),
    /** pzstd starts with a frame that is to be skipped. */
    ZSTD("\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18");

    /** Twice what xz -9 needs, and the same as zstd's own limit. */
    private static final int MOST_WINDOW_KIB = 128 << 10;

    private final Pattern magic;

    Compression(String magic) {
        this.magic = Pattern.compile(magic);
    }

    /**
     * Recognises a compression format by its magic bytes.
     *
     * @param head a file's first bytes, one to a character
     */
    static Optional<Compression> of(String head) {
        return Arrays.stream(values())
                .filter(each -> each.magic.matcher(head).lookingAt())
                .findFirst();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    InputStream unpack(InputStream in, LongConsumer memory) throws IOException {
        InputStream unpacked = switch (this) {
            case GZIP ->
                GzipCompressorInputStream.builder()
                        .setInputStream(in)
                        .setDecompressConcatenated(true)
                        .get();
            case BZIP2 -> new BZip2CompressorInputStream(in, true);
            case XZ -> new XZInputStream(in, MOST_WINDOW_KIB, claiming(new SharedClaim(memory)));
            case ZSTD -> new ZstdInputStreamNoFinalizer(in);
        };
        return new ProxyInputStream(unpacked) {
            @Override
            protected void handleIOException(IOException e) throws IOException {
                if (e instanceof MemoryLimitException
                        || String.valueOf(e.getMessage()).contains("requires too much memory")) {
                    throw BadTableException.of("The " + label()
                            + " file needs more than 128 MB of memory to unpack. Pack it with the default settings.");
                }
                throw e;
            }
        };
    }

    /**
     * Returns an array cache that claims memory for each array. Each block of an xz file says how large a window it
     * needs.
     */
    private static ArrayCache claiming(SharedClaim window) {
        return new ArrayCache() {
            @Override
            public byte[] getByteArray(int size, boolean zeroed) {
                window.atLeast(size);
                return new byte[size];
            }
        };
    }
}
