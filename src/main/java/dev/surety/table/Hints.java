package dev.surety.table;

import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the caller says about a file where its content is ambiguous.
 *
 * @param columns for each column's parameter, the headers that it is mapped to; none means that it is absent
 * @param sheet a workbook's sheet
 */
public record Hints(
        Map<String, String> columns,
        @Nullable Charset encoding,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dateOrder,
        @Nullable String sheet) {

    /** The decimal mark. */
    public enum DecimalMark {
        POINT,
        COMMA
    }

    /** How to read 01/02/2024. */
    public enum DateOrder {
        DMY,
        MDY
    }
}
