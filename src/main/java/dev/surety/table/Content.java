package dev.surety.table;

import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/** A table in its canonical form. */
public interface Content {

    void writeTo(CellWriter out);

    default void writeCanonical(OutputStream out) {
        CanonicalWriter writer = new CanonicalWriter(out);
        writeTo(writer);
        writer.flush();
    }

    /** Returns the SHA-256 of the canonical bytes, in hex. */
    default String sha256() {
        MessageDigest digest = DigestUtils.getSha256Digest();
        writeCanonical(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Returns the first rows, each from column name to text. */
    default List<Map<String, String>> head(int rows) {
        return FirstRows.of(this, rows);
    }
}
