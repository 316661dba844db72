package dev.surety.upload;

import dev.surety.platform.web.MessagePart;
import dev.surety.table.Content;
import dev.surety.table.Layout;
import dev.surety.table.Table;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How an upload was understood. This is stored as JSON, so fields may be added but never changed. */
@Schema(name = "Reading", description = "How the file was understood.")
public record ReadingReport(
        @Schema(example = "CSV, UTF-8, gzip") String format,

        @Schema(description = "For each column found, the headers that it was read from.")
        Map<String, String> columns,

        List<String> ignoredColumns,

        @Schema(description = "The first rows in their canonical form.")
        List<Map<String, String>> firstRows,

        List<String> warnings,

        @Schema(
                description =
                        "Those warnings that name a field or an upload parameter, in pieces. Absent if there are none, and for uploads of earlier releases.")
        @Nullable
        List<WarningParts> warningParts) {

    @Schema(description = "One of an upload's warnings, and its pieces.")
    public record WarningParts(String warning, List<MessagePart> parts) {}

    private static final int FIRST_ROWS = 5;

    static ReadingReport of(Table table, Content content) {
        Layout layout = table.layout();
        List<WarningParts> parts = table.findings().warningMessages().stream()
                .flatMap(warning -> Stream.ofNullable(MessagePart.of(warning))
                        .map(pieces -> new WarningParts(warning.toString(), pieces)))
                .toList();
        return new ReadingReport(
                layout.format(),
                layout.columns(),
                layout.ignoredColumns(),
                content.head(FIRST_ROWS),
                table.findings().warnings(),
                parts.isEmpty() ? null : parts);
    }

    /** Returns the report for content that came from no file. */
    public static ReadingReport made(String how, Content content) {
        return new ReadingReport(how, Map.of(), List.of(), content.head(FIRST_ROWS), List.of(), null);
    }
}
