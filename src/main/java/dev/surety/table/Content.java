package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;

/** A table in its canonical form. */
public interface Content {

    void writeTo(CellWriter out);

    default void writeCanonical(OutputStream out) {
        CanonicalWriter writer = new CanonicalWriter(out);
        writeTo(writer);
        writer.flush();
    }

    /** The SHA-256 of the canonical bytes, in hex. */
    default String sha256() {
        MessageDigest digest = DigestUtils.getSha256Digest();
        writeCanonical(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return HexFormat.of().formatHex(digest.digest());
    }

    /** The first rows, each from column name to text. */
    default List<Map<String, String>> head(int rows) {
        return Head.of(this, rows);
    }

    /** Canonical bytes as a table again. The named columns hold labels, and all others numbers. */
    static Content stored(InputStream canonical, Set<String> labelColumns) {
        return out -> {
            CsvRows rows = new CsvRows(new InputStreamReader(canonical, UTF_8), ',', UTF_8::name);
            Row row = new Row(Integer.MAX_VALUE);
            try {
                List<String> names = rows.next(row) ? row.cells() : List.of();
                out.header(names.toArray(String[]::new));
                while (rows.next(row)) {
                    for (int cell = 0; cell < row.size(); cell++) {
                        String text = row.get(cell);
                        if (text.isEmpty() || labelColumns.contains(names.get(cell))) {
                            out.text(text);
                        } else {
                            out.number(Double.parseDouble(text));
                        }
                    }
                    out.endRow();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }
}
