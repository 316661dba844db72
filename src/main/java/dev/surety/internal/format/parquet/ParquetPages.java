package dev.surety.internal.format.parquet;

import dev.surety.internal.format.row.SharedClaim;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.jspecify.annotations.Nullable;

/** Claims the memory of what a Parquet reader holds unpacked, which is each column's dictionary and current page. */
final class ParquetPages {
    private static final int BYTES_PER_ENTRY = 96;

    private final Map<ColumnDescriptor, Held> columns = new HashMap<>();
    private final LongConsumer memory;

    /** A page is unpacked while the one before it is still held. */
    private final SharedClaim spare;

    private SharedClaim unpacking;

    private record Held(SharedClaim dictionary, SharedClaim entries, SharedClaim page) {}

    ParquetPages(LongConsumer memory) {
        this.memory = memory;
        this.spare = new SharedClaim(memory);
        this.unpacking = spare;
    }

    /** Claims memory for a page. The codec calls this before it unpacks a page. */
    void claim(long bytes) {
        spare.atLeast(bytes);
        unpacking.atLeast(bytes);
    }

    PageReadStore of(PageReadStore group) {
        return new PageReadStore() {
            @Override
            public PageReader getPageReader(ColumnDescriptor column) {
                return claiming(
                        group.getPageReader(column),
                        columns.computeIfAbsent(
                                column,
                                key -> new Held(
                                        new SharedClaim(memory), new SharedClaim(memory), new SharedClaim(memory))));
            }

            @Override
            public long getRowCount() {
                return group.getRowCount();
            }
        };
    }

    private PageReader claiming(PageReader pages, Held held) {
        return new PageReader() {
            @Override
            public @Nullable DictionaryPage readDictionaryPage() {
                unpacking = held.dictionary();
                DictionaryPage page = pages.readDictionaryPage();
                if (page != null) {
                    if (page.getDictionarySize() > page.getBytes().size()) {
                        throw new IllegalStateException("A dictionary has more entries than bytes.");
                    }
                    held.entries().atLeast((long) BYTES_PER_ENTRY * page.getDictionarySize());
                }
                return page;
            }

            @Override
            public DataPage readPage() {
                unpacking = held.page();
                return pages.readPage();
            }

            @Override
            public long getTotalValueCount() {
                return pages.getTotalValueCount();
            }
        };
    }
}
