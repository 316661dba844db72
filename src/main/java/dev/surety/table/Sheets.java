package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes tables for spreadsheets, in which no label may become a formula. */
public final class Sheets {

    /** The rows that one sheet holds below its header. */
    public static final int MOST_ROWS = Worksheet.MAX_ROWS - 1;

    private static final Pattern NEGATIVE = Pattern.compile("-\\d+(\\.\\d+)?");

    private Sheets() {}

    /** Writes CSV with a byte-order mark, and an apostrophe before each label that a spreadsheet would run. */
    public static void writeCsv(Content content, OutputStream out) throws IOException {
        out.write("\uFEFF".getBytes(UTF_8));
        CanonicalWriter csv = new CanonicalWriter(out);
        content.writeTo(new CellWriter() {
            @Override
            public void text(String label) {
                // A spreadsheet in another locale splits at semicolons, and one label then becomes several cells.
                csv.text(Arrays.stream(label.split("(?<=[;\\t\\n])", -1))
                        .map(part -> looksLikeFormula(part) ? "'" + part : part)
                        .collect(joining()));
            }

            @Override
            public void number(double value) {
                csv.number(value);
            }

            @Override
            public void endRow() {
                csv.endRow();
            }
        });
        csv.flush();
    }

    /** Counts the rows below the header. */
    public static long rowsOf(Content content) {
        long[] rows = {-1};
        content.writeTo(new CellWriter() {
            @Override
            public void text(String label) {}

            @Override
            public void number(double value) {}

            @Override
            public void endRow() {
                rows[0]++;
            }
        });
        return rows[0];
    }

    /** Writes a workbook whose labels are string cells. */
    public static void writeXlsx(Content content, OutputStream out) throws IOException {
        Workbook workbook = new Workbook(out, "Surety", "1.0");
        Worksheet sheet = workbook.newWorksheet("table");
        sheet.freezePane(0, 1);
        content.writeTo(new CellWriter() {
            private int row;
            private int column;

            @Override
            public void text(String label) {
                if (!label.isEmpty()) {
                    sheet.inlineString(row, column, label);
                }
                column++;
            }

            @Override
            public void number(double value) {
                sheet.value(row, column++, value);
            }

            @Override
            public void endRow() {
                column = 0;
                if (++row % 1000 == 0) {
                    try {
                        sheet.flush();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                }
            }
        });
        workbook.finish();
    }

    static boolean looksLikeFormula(String label) {
        String start = StringUtils.stripStart(label, " \"");
        return !start.isEmpty()
                && "=+-@".indexOf(start.charAt(0)) >= 0
                && !NEGATIVE.matcher(label).matches();
    }
}
