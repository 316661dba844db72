package dev.surety.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.internal.format.csv.CsvRowReader;
import dev.surety.internal.format.row.Row;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;

/** Canonical bytes as a table again. */
public final class StoredContent {
    private StoredContent() {}

    /**
     * Reads canonical bytes as content. The named columns hold labels, those with a prefix hold labels or numbers, and
     * all others hold numbers.
     */
    public static Content of(InputStream canonical, Set<String> labelColumns) {
        return out -> {
            CsvRowReader rows = new CsvRowReader(new InputStreamReader(canonical, UTF_8), ',', UTF_8::name);
            Row row = new Row(Integer.MAX_VALUE);
            try {
                List<String> names = rows.next(row) ? row.cells() : List.of();
                out.header(names.toArray(String[]::new));
                while (rows.next(row)) {
                    for (int cell = 0; cell < row.size(); cell++) {
                        String text = row.get(cell);
                        double number = labelColumns.contains(names.get(cell)) ? Double.NaN : Spelling.plain(text);
                        if (Double.isFinite(number)
                                && (names.get(cell).indexOf(':') < 0
                                        || Spelling.of(number).equals(text))) {
                            out.number(number);
                        } else {
                            out.text(text);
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
