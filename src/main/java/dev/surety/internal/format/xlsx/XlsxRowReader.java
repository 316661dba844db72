package dev.surety.internal.format.xlsx;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Labels;
import dev.surety.internal.format.row.CorruptFileGuard;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.format.row.Spool;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import dev.surety.table.Findings;
import dev.surety.table.Spelling;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Streams one sheet of a workbook. A formula gives its saved result. */
public final class XlsxRowReader implements RowReader {

    private static final Pattern PADDING = Pattern.compile("00+");

    private final ReadableWorkbook workbook;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
    private final String name;
    private final NumberFormats formats;
    private final Map<Integer, Boolean> dateFormats = new HashMap<>();
    private final Findings findings;
    private final ToIntFunction<List<String>> headerScore;
    private final BitSet unreadColumns = new BitSet();
    private List<String> header = List.of();
    private int bestScore = -1;
    private int rowsScored;

    @SuppressWarnings("StreamResourceLeak") // Closing the workbook closes the sheet's stream.
    public XlsxRowReader(
            Spool spool,
            @Nullable NumberFormats styles,
            @Nullable String wanted,
            Findings findings,
            ToIntFunction<List<String>> headerScore)
            throws IOException {
        this.formats = styles == null ? new NumberFormats(Map.of()) : styles;
        this.findings = findings;
        this.headerScore = headerScore;
        workbook = CorruptFileGuard.reading(
                "xlsx", () -> new ReadableWorkbook(spool.file().toFile(), new ReadingOptions(styles != null, true)));
        try {
            List<Sheet> sheets = workbook.getSheets().toList();
            String names = sheets.stream()
                    .map(each -> Findings.quote(String.valueOf(each.getName())))
                    .collect(joining(", "));
            Sheet sheet = sheets.stream()
                    .filter(each -> wanted == null
                            ? each.getVisibility() == SheetVisibility.VISIBLE
                            : wanted.equals(each.getName()))
                    .findFirst()
                    .orElseThrow(() -> BadTableException.of(Message.of(
                            "Name one of the workbook's sheets with %s. It has %s.",
                            Message.parameter("sheet"), names)));
            name = Findings.quote(String.valueOf(sheet.getName()));
            if (wanted == null && sheets.size() > 1) {
                findings.advise(
                        "sheet",
                        () -> Message.of(
                                "Only the sheet %s was read, out of %s. Pick another with %s.",
                                name, names, Message.parameter("sheet")));
            }
            rows = CorruptFileGuard.reading("xlsx", () -> sheet.openStream().iterator());
        } catch (RuntimeException e) {
            workbook.close();
            throw e;
        }
    }

    @Override
    public boolean next(Row row) {
        return CorruptFileGuard.reading("xlsx", () -> {
            if (!rows.hasNext()) {
                return false;
            }
            org.dhatim.fastexcel.reader.Row cells = rows.next();
            row.begin(cells.getRowNum());
            boolean empty = true;
            for (Cell cell : cells) {
                String text = cell == null ? "" : text(cell);
                if (text.equals(WorkbookRepair.UNSAVED)) {
                    requireUnread(row.line(), row.size());
                } else {
                    empty &= text.isEmpty();
                }
                row.add(text);
            }
            if (empty) {
                row.begin(cells.getRowNum());
            } else if (rowsScored++ < RowReader.HEADER_WITHIN_LINES) {
                noteHeader(row.cells());
            }
            return true;
        });
    }

    @Override
    public String format() {
        return "xlsx, sheet " + name;
    }

    @Override
    public boolean isRagged() {
        return true;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    private void noteHeader(List<String> cells) {
        int score = headerScore.applyAsInt(cells);
        if (score > bestScore) {
            bestScore = score;
            header = cells;
        }
    }

    /**
     * Refuses a formula without a result in a column that is read, which is one without which the header is a worse
     * one.
     */
    private void requireUnread(long line, int cell) {
        if (cell >= header.size() || unreadColumns.get(cell)) {
            return;
        }
        List<String> without = new ArrayList<>(header);
        String column = without.set(cell, "");
        String wayOut =
                " Open the workbook in a spreadsheet program and save it, or write values in place of formulas.";
        if (headerScore.applyAsInt(without) < bestScore) {
            throw BadTableException.at(line, column, "The cell holds a formula with no saved result." + wayOut);
        }
        // Above the real header, a title may be the best so far.
        unreadColumns.set(cell, rowsScored >= RowReader.HEADER_WITHIN_LINES);
        findings.warn(
                "unsaved formula",
                () -> "The column %s has formulas with no saved result, which were read as %s."
                                .formatted(Findings.quote(column), WorkbookRepair.UNSAVED)
                        + wayOut);
    }

    private String text(Cell cell) {
        if (cell.getType() == CellType.ERROR) {
            return requireNonNullElse(cell.getRawValue(), "#ERROR");
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getText();
        }
        int id = requireNonNullElse(cell.getDataFormatId(), 0);
        String format = formats.codeOf(id);
        if (dateFormats.computeIfAbsent(id, formats::isDate)) {
            // Workbooks count days from 1899-12-30, or from 1904-01-01.
            long millis = Math.round((number.doubleValue() - (workbook.isDate1904() ? 24_107 : 25_569)) * 86_400_000);
            return Instant.ofEpochMilli(millis).toString();
        }
        String digits = cell.getRawValue();
        if (!Labels.isWhole(digits)) {
            // Workbooks save 0.1 as 0.10000000000000001, which would be another label.
            return Spelling.of(number.doubleValue());
        }
        return PADDING.matcher(format).matches() && number.signum() >= 0
                ? StringUtils.leftPad(digits, format.length(), '0')
                : digits;
    }
}
