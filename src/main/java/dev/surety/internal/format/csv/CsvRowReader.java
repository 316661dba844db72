package dev.surety.internal.format.csv;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import dev.surety.internal.format.row.CellSink;
import dev.surety.internal.format.row.ReadAhead;
import dev.surety.internal.format.row.Row;
import dev.surety.internal.format.row.RowReader;
import dev.surety.internal.message.Message;
import dev.surety.table.BadTableException;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Reads separated values. */
public final class CsvRowReader implements ReadAhead.Source {

    private static final String SEPARATORS = ",;\t|";
    private static final int SAMPLE = 1 << 17;
    private static final Pattern SEPARATOR_LINE =
            Pattern.compile("\"?sep=(.)\"?[,;\\t]*(\\r|\\n)", Pattern.CASE_INSENSITIVE);

    private final Cells cells = new Cells();
    private final CsvReader<CellSink> reader;
    private final Iterator<CellSink> records;
    private final char separator;
    private final Supplier<String> encoding;

    public CsvRowReader(Reader text, char separator, Supplier<String> encoding) {
        this.separator = separator;
        this.encoding = encoding;
        this.reader = dialect(separator).build(cells, text);
        this.records = reader.iterator();
    }

    /** Takes the separator from a {@code sep=} line, or else the one under which some early line looks most like the header. */
    public static CsvRowReader sniffing(Reader text, ToIntFunction<List<String>> headerScore, Supplier<String> encoding)
            throws IOException {
        char[] buffer = new char[SAMPLE];
        int length = IOUtils.read(text, buffer);
        PushbackReader whole = new PushbackReader(text, SAMPLE);
        whole.unread(buffer, 0, length);
        String sample = new String(buffer, 0, length);
        Matcher declared = SEPARATOR_LINE.matcher(sample);
        if (declared.lookingAt() && !declared.group(1).equals("\"")) {
            return new CsvRowReader(whole, declared.group(1).charAt(0), encoding);
        }
        List<String> lines = sample.lines()
                .filter(line -> !line.isBlank())
                .limit(RowReader.HEADER_WITHIN_LINES)
                .toList();
        char best = SEPARATORS.charAt(0);
        long bestScore = -1;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            Pattern split = Pattern.compile(Pattern.quote(SEPARATORS.substring(i, i + 1)));
            long score = lines.stream()
                    .map(line -> split.splitAsStream(line.replace("\"", ""))
                            .map(String::strip)
                            .toList())
                    .mapToLong(names -> ((long) headerScore.applyAsInt(names) << 32) + names.size())
                    .max()
                    .orElse(0);
            if (score > bestScore) {
                bestScore = score;
                best = SEPARATORS.charAt(i);
            }
        }
        return new CsvRowReader(whole, best, encoding);
    }

    @Override
    public boolean nextInto(CellSink row) throws IOException {
        if (cells.row != row) {
            cells.row = row;
        }
        try {
            if (!records.hasNext()) {
                return false;
            }
            return records.next() != null;
        } catch (CsvParseException | UncheckedIOException e) {
            Throwable cause = ExceptionUtils.getRootCause(e);
            if (cause instanceof CharacterCodingException) {
                throw BadTableException.of(Message.of(
                        "Soon after line %s the text is not valid %s. Name its encoding, as in %s.",
                        row.line(), encoding.get(), Message.parameter("encoding", "windows-1252")));
            } else if (cause instanceof IOException broken) {
                throw broken;
            } else if (cause instanceof CsvParseException
                    && String.valueOf(cause.getMessage()).contains("maximum buffer size")) {
                throw Row.tooLong(row.line());
            } else if (cause instanceof CsvParseException) {
                throw BadTableException.at(
                        row.line(),
                        null,
                        "A quoted cell is not closed properly. Write a quote inside a quoted cell twice. ("
                                + cause.getMessage() + ")");
            }
            throw cause instanceof RuntimeException own ? own : e;
        }
    }

    @Override
    public String format() {
        return (separator == '\t' ? "TSV" : separator == ',' ? "CSV" : "CSV separated by " + separator) + ", "
                + encoding.get();
    }

    @Override
    public boolean suggestsDecimalComma() {
        return separator == ';';
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    private static CsvReader.CsvReaderBuilder dialect(char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .trimWhitespacesAroundQuotes(false)
                .maxBufferSize(Row.MOST_CHARS);
    }

    private static final class Cells extends CsvCallbackHandler<CellSink> {

        private CellSink row = new Row(0);

        @Override
        protected RecordType getRecordType() {
            return RecordType.DATA;
        }

        @Override
        protected int getFieldCount() {
            return row.size();
        }

        @Override
        protected void beginRecord(long line) {
            row.begin(line);
        }

        @Override
        protected void addField(char[] buffer, int offset, int length, boolean quoted) {
            if (!quoted && length > 2 && buffer[offset] == ' ') {
                addSpaced(new String(buffer, offset, length).strip());
            } else {
                row.add(buffer, offset, length);
            }
        }

        /**
         * Adds a cell without the quotes around it. People type a space after the separator, and the parser then takes
         * the quotes for text.
         */
        private void addSpaced(String cell) {
            boolean quoted = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
            String text = quoted ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"") : cell;
            row.add(text.toCharArray(), 0, text.length());
        }

        @Override
        protected void setComment(char[] buffer, int offset, int length) {}

        @Override
        protected void setEmpty() {}

        @Override
        protected CellSink buildRecord() {
            return row;
        }
    }
}
