package dev.surety.upload;

import dev.surety.platform.error.MalformedRequestException;
import dev.surety.platform.web.NameFilter;
import dev.surety.table.Hints;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parameters that every upload takes. */
public record FileOptions(
        @Parameter(description = "A name for people to recognise it by.", example = "march-export")
        @Size(max = 200)
        @Pattern(regexp = NameFilter.PRINTABLE, message = NameFilter.NOT_PRINTABLE)
        @Nullable
        String name,

        @Parameter(description = "Store nothing, and show how the file is understood.") @Nullable
        Boolean dryRun,

        @Parameter(
                description = "The text's encoding, where it has no byte-order mark.",
                schema = @Schema(type = "string"))
        @Nullable
        String encoding,

        @Parameter(description = "The decimal mark, where numbers such as 1,234 leave it open.")
        Hints.@Nullable DecimalMark decimal,

        @Parameter(description = "How to read a date such as 01/02/2024.")
        Hints.@Nullable DateOrder dateOrder,

        @Parameter(description = "The workbook's sheet: the first by default.") @Nullable
        String sheet) {

    /** Returns a file's name, made valid as an upload's: 100 code points never pass the limit. */
    public static String nameFrom(String fileName) {
        return fileName.replaceAll("\\p{Cntrl}", " ").replaceFirst("(?s)(.{100}).+", "$1");
    }

    public boolean isDry() {
        return Boolean.TRUE.equals(dryRun);
    }

    /**
     * Returns the hints for reading a file.
     *
     * @param columns the headers given, by parameter
     */
    public Hints hints(Map<String, String> columns) {
        try {
            return new Hints(columns, encoding == null ? null : Charset.forName(encoding), decimal, dateOrder, sheet);
        } catch (IllegalArgumentException e) {
            throw new MalformedRequestException("encoding", "It must name an encoding, such as UTF-8 or windows-1252.");
        }
    }
}
