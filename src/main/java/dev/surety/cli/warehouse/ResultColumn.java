package dev.surety.cli.warehouse;

import dev.surety.internal.format.row.TypedValues;
import dev.surety.internal.json.StoredJson;
import java.math.BigDecimal;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * One column of a query's result. It spells its values as the Parquet reader does, so a table has one digest by either way.
 *
 * @param type one of {@link Types}
 */
public record ResultColumn(String name, int type, String typeName) {
    private static final DateTimeFormatter MICROSECONDS = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS");
    private static final DateTimeFormatter NANOSECONDS = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSSSSS");

    static List<ResultColumn> of(ResultSetMetaData result) throws SQLException {
        List<ResultColumn> columns = new ArrayList<>();
        for (int place = 1; place <= result.getColumnCount(); place++) {
            columns.add(new ResultColumn(
                    result.getColumnLabel(place), result.getColumnType(place), result.getColumnTypeName(place)));
        }
        return columns;
    }

    boolean isDate() {
        return type == Types.DATE || type == Types.TIMESTAMP || type == Types.TIMESTAMP_WITH_TIMEZONE;
    }

    boolean isFlag() {
        return type == Types.BOOLEAN || type == Types.BIT;
    }

    boolean isNumber() {
        return switch (type) {
            case Types.INTEGER, Types.BIGINT, Types.NUMERIC, Types.DECIMAL, Types.FLOAT, Types.DOUBLE -> true;
            default -> false;
        };
    }

    boolean isText() {
        return type == Types.VARCHAR || type == Types.CHAR;
    }

    /** Returns the cell's text, which is empty for a null. */
    String read(ResultSet row, int place) throws SQLException {
        return spelt(row.getObject(place));
    }

    private String spelt(@Nullable Object value) throws SQLException {
        if (value == null) {
            return "";
        } else if (value instanceof Double number) {
            return TypedValues.of(number);
        } else if (value instanceof Float number) {
            return TypedValues.of(number);
        } else if (value instanceof BigDecimal number) {
            return TypedValues.of(number);
        } else if (value instanceof Timestamp time) {
            // PostgreSQL reports both kinds of timestamp as one type.
            return spelt(
                    time.toLocalDateTime(), type == Types.TIMESTAMP_WITH_TIMEZONE || typeName.equals("timestamptz"));
        } else if (value instanceof LocalDateTime time) {
            return spelt(time, false);
        } else if (value instanceof OffsetDateTime time) {
            return spelt(time.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime(), true);
        } else if (value instanceof byte[] bytes) {
            return TypedValues.of(bytes);
        } else if (value instanceof Blob blob) {
            return TypedValues.of(blob.getBytes(1, (int) blob.length()));
        } else if (value instanceof java.sql.Array || value instanceof Map) {
            return json(value);
        }
        return value.toString();
    }

    private static String spelt(LocalDateTime time, boolean isInstant) {
        return (time.truncatedTo(ChronoUnit.MICROS).equals(time) ? MICROSECONDS : NANOSECONDS).format(time)
                + (isInstant ? "+0000" : "");
    }

    /** Lists and maps become JSON, whose parts a mapping can name. */
    private String json(@Nullable Object value) throws SQLException {
        Object plain = value instanceof java.sql.Array array ? array.getArray() : value;
        if (plain instanceof Object[] || plain instanceof List) {
            StringJoiner list = new StringJoiner(",", "[", "]");
            for (Object item : plain instanceof Object[] items ? Arrays.asList(items) : (List<?>) plain) {
                list.add(json(item));
            }
            return list.toString();
        } else if (plain instanceof Map<?, ?> map) {
            StringJoiner object = new StringJoiner(",", "{", "}");
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                object.add(StoredJson.write(spelt(entry.getKey())) + ":" + json(entry.getValue()));
            }
            return object.toString();
        }
        String text = spelt(plain);
        if (plain == null || plain instanceof Number || plain instanceof Boolean) {
            return text.isEmpty() ? "null" : text;
        }
        return StoredJson.write(text);
    }
}
