package dev.surety.upload;

import dev.surety.table.Content;
import dev.surety.table.Layout;
import dev.surety.table.Table;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;

/** How an upload was understood. This is stored as JSON, so fields may be added but never changed. */
@Schema(name = "Reading", description = "How the file was understood.")
public record ReadingReport(
        @Schema(example = "CSV, UTF-8, gzip") String format,

        @Schema(description = "For each column found, the headers that it was read from.")
        Map<String, String> columns,

        List<String> ignoredColumns,

        @Schema(description = "The first rows in their canonical form.")
        List<Map<String, String>> firstRows,

        List<String> warnings) {

    private static final int FIRST_ROWS = 5;

    static ReadingReport of(Table table, Content content) {
        Layout layout = table.layout();
        return new ReadingReport(
                layout.format(),
                layout.columns(),
                layout.ignoredColumns(),
                content.head(FIRST_ROWS),
                table.findings().warnings());
    }

    /** For content that came from no file. */
    public static ReadingReport made(String how, Content content) {
        return new ReadingReport(how, Map.of(), List.of(), content.head(FIRST_ROWS), List.of());
    }
}
