package dev.surety.upload;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.platform.error.InvalidRequestException;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.Content;
import dev.surety.table.JsonTable;
import dev.surety.table.Sheets;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;

/** The forms in which a table is handed out. */
public enum DownloadFormat {
    CSV("text/csv;charset=UTF-8"),
    JSON("application/json"),
    XLSX("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    SQL("application/sql;charset=UTF-8");

    private final String mediaType;

    DownloadFormat(String mediaType) {
        this.mediaType = mediaType;
    }

    /** Sends the exact canonical bytes. */
    public static void canonical(Content content, String name, HttpServletResponse response) {
        try {
            content.writeCanonical(CSV.begin(name, response));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Parses the download format for content that is no list of rules, and so refuses SQL. */
    public static DownloadFormat parseTabular(String format) {
        DownloadFormat chosen = parse(format);
        if (chosen == SQL) {
            throw notRules();
        }
        return chosen;
    }

    static MalformedRequestException notRules() {
        return new MalformedRequestException("format", "It must be csv, json or xlsx. Only rules download as sql.");
    }

    static DownloadFormat parse(String format) {
        return Arrays.stream(values())
                .filter(each -> each.name().equalsIgnoreCase(format))
                .findFirst()
                .orElseThrow(() ->
                        new MalformedRequestException("format", "It must be csv, json or xlsx, or sql for rules."));
    }

    /** Sends text that is in this format already. */
    public void send(String text, String name, HttpServletResponse response) throws IOException {
        begin(name, response).write(text.getBytes(UTF_8));
    }

    public void send(Content content, String name, HttpServletResponse response) throws IOException {
        send(content, name, this == XLSX ? Sheets.rowsOf(content) : 0, response);
    }

    void send(Content content, String name, long rows, HttpServletResponse response) throws IOException {
        if (this == XLSX && rows > Sheets.MOST_ROWS) {
            throw new InvalidRequestException("format", "The table has more rows than a sheet holds. Use csv.");
        }
        // The exact file is CSV too, and only that one may be given to the gate.
        OutputStream out = begin(name, this == CSV ? "-for-spreadsheets" : "", response);
        switch (this) {
            case CSV -> Sheets.writeCsv(content, out);
            case JSON -> JsonTable.write(content, out);
            case XLSX -> Sheets.writeXlsx(content, out);
            case SQL -> throw new IllegalStateException("SQL is no table");
        }
    }

    OutputStream begin(String name, HttpServletResponse response) throws IOException {
        return begin(name, "", response);
    }

    private OutputStream begin(String name, String suffix, HttpServletResponse response) throws IOException {
        String file = name.replaceFirst("(?i)(\\.(csv|tsv|jsonl?|parquet|xlsx|gz|bz2|xz|zst|zip))+$", "")
                        .replaceAll("[^\\p{L}\\p{N}._-]+", "-")
                + suffix + "." + name().toLowerCase(Locale.ROOT);
        response.setContentType(mediaType);
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                ContentDisposition.attachment().filename(file, UTF_8).build().toString());
        return response.getOutputStream();
    }
}
