package dev.surety.internal.format;

import dev.surety.table.BadTableException;
import java.util.List;
import java.util.regex.Pattern;

/** Names the formats that are not read, so that a sound file is never called damaged. */
final class UnreadFormats {

    private static final String EXPORT = "Export the table as CSV or Parquet.";
    private static final String PANDAS = "Load it, and save the table as CSV or Parquet, as with pandas' to_parquet.";
    private static final String REPACK = "Unpack it, and send the table plain or in zip, gzip, bzip2, xz or zstd.";
    private static final String SHEET = "Save it as xlsx or CSV.";

    /** A sign that could begin a header is only trusted with bytes that no text has. */
    private static final List<Kind> BY_CONTENT = List.of(
            new Kind("Obj\\x01", "an Avro file", EXPORT),
            new Kind("ORC.{0,60}[\\x00-\\x08]", "an ORC file", EXPORT),
            new Kind("ARROW1\\x00|FEA1.{0,60}\\x00|\\xff{4}..\\x00\\x00", "an Arrow or Feather file", PANDAS),
            new Kind("PARE.{0,60}\\x00", "an encrypted Parquet file", "Export it without encryption."),
            new Kind("SQLite format 3\\x00", "an SQLite database", EXPORT),
            new Kind(".{8}DUCK.\\x00", "a DuckDB database", EXPORT),
            new Kind("PGDMP[\\x00-\\x08]|PGCOPY\\n\\xff", "a PostgreSQL dump", EXPORT),
            new Kind("\\x80[\\x02-\\x05]", "a Python pickle", PANDAS),
            new Kind("\\x89HDF\\r\\n", "an HDF5 file", PANDAS),
            new Kind("\\x93NUMPY", "a NumPy file (npy)", PANDAS),
            new Kind("MATLAB \\d\\.\\d MAT-file", "a MATLAB file", EXPORT),
            new Kind("RD[XA][23]\\n[XA]\\n|X\\n\\x00\\x00\\x00[\\x02\\x03]", "an R data file", EXPORT),
            new Kind("<stata_dta>", "a Stata file", EXPORT),
            new Kind("\\$FL[23]@\\(#\\)", "an SPSS file", EXPORT),
            new Kind("\\x00{12}\\xc2\\xea\\x81\\x60", "a SAS file", EXPORT),
            new Kind("\\xd0\\xcf\\x11\\xe0", "an old (xls) or password-protected Excel file", SHEET),
            new Kind("7z\\xbc\\xaf\\x27\\x1c", "a 7z archive", REPACK),
            new Kind("Rar!\\x1a\\x07", "a RAR archive", REPACK),
            new Kind("\\x04\\x22\\x4d\\x18|\\x02\\x21\\x4c\\x18", "an LZ4 archive", REPACK),
            new Kind("\\xff\\x06\\x00\\x00sNaPpY|\\x82SNAPPY\\x00", "a Snappy archive", REPACK),
            new Kind("\\x89LZO\\x00", "an LZO archive", REPACK),
            new Kind("LZIP\\x01", "an lzip archive", REPACK),
            new Kind("\\x1f\\x9d", "a compress (.Z) archive", REPACK),
            new Kind(".{257}ustar(\\x00|  \\x00)", "a tar archive", REPACK),
            new Kind("%PDF-\\d", "a PDF document", EXPORT),
            new Kind("\\x89PNG|\\xff\\xd8\\xff|GIF8[79]a.{0,60}\\x00", "an image", EXPORT),
            new Kind("(?i)(\\xef\\xbb\\xbf)?\\s*<(!doctype html|html[\\s>])", "a web page (HTML)", EXPORT),
            new Kind("(\\xef\\xbb\\xbf)?\\s*<\\?xml\\s", "an XML document", EXPORT));

    private static final List<Kind> BY_ENTRY = List.of(
            new Kind("xl/workbook\\.bin$", "a binary Excel workbook (xlsb)", SHEET),
            new Kind("META-INF/manifest\\.xml$", "an OpenDocument file (ods)", SHEET),
            new Kind("Index/Document\\.iwa$", "an Apple Numbers file", SHEET),
            new Kind("word/document\\.xml$|ppt/presentation\\.xml$", "a Word or PowerPoint document", EXPORT),
            new Kind(".*\\.npy$", "a NumPy archive (npz)", PANDAS),
            // The folders of these tables keep the files of rows that have since been changed or deleted.
            new Kind("(.*/)?(_delta_log|\\.hoodie)/", "a Delta Lake or Hudi table", EXPORT));

    private UnreadFormats() {}

    /**
     * Refuses a file whose first bytes show a format that is not read.
     *
     * @param head a file's first bytes, one to a character
     */
    static void refuseContent(String head) {
        BY_CONTENT.forEach(kind -> kind.refuse(head));
    }

    /** Refuses the formats that are zip archives, by the name of a file in one. */
    static void refuseEntry(String name) {
        BY_ENTRY.forEach(kind -> kind.refuse(name));
    }

    private record Kind(Pattern sign, String name, String wayOut) {

        Kind(String sign, String name, String wayOut) {
            this(Pattern.compile(sign, Pattern.DOTALL), name, wayOut);
        }

        void refuse(String text) {
            if (sign.matcher(text).lookingAt()) {
                throw BadTableException.of("This is " + name + ", which is not read. " + wayOut);
            }
        }
    }
}
