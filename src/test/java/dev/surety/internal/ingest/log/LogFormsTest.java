package dev.surety.internal.ingest.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import blue.strategic.parquet.ParquetWriter;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.surety.engine.mdp.Log;
import dev.surety.table.BadTableException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.parquet.schema.MessageTypeParser;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One log, saved in many ways, has one digest. */
class LogFormsTest {

    private static final String HEADER =
            "episode,step,time,state,action,reward,next_state,terminal,truncated,propensity";
    private static final String CANONICAL = HEADER + """

            0,0,1705309200,3,café,0.5,007,0,0,0.25
            0,1,1705312800,007,b,-1250.5,,1,0,0.75
            1,0,1706778000,007,café,2,3,0,0,0.07
            1,1,1706864400,3,b,0,,1,0,1
            """;
    private static final List<String> ROWS = CANONICAL.lines().skip(1).toList();

    @Test
    void theDigestNeverChanges() {
        assertThat(DigestUtils.sha256Hex(LogFiles.read(CANONICAL, "").canonical()))
                .isEqualTo("f6382575a8230d8c74a36102bea65b5aad0b04a4c588d27604bfab9174fc02e1");
    }

    static Stream<Named<byte[]>> forms() throws IOException {
        return Stream.of(dialects(), spellings(), formats()).flatMap(Function.identity());
    }

    private static Stream<Named<byte[]>> dialects() {
        String semicolons = CANONICAL.replace(',', ';').replace('.', ',');
        return Stream.of(
                text("TSV", CANONICAL.replace(',', '\t')),
                text("byte-order mark", "\uFEFF" + CANONICAL),
                Named.of("UTF-16 with a mark", CANONICAL.getBytes(StandardCharsets.UTF_16)),
                Named.of("UTF-16 without", CANONICAL.getBytes(StandardCharsets.UTF_16LE)),
                Named.of("Windows-1252", CANONICAL.getBytes(Charset.forName("windows-1252"))),
                text("decomposed accents", Normalizer.normalize(CANONICAL, Normalizer.Form.NFD)),
                text("CRLF", CANONICAL.replace("\n", "\r\n")),
                text("CR", CANONICAL.replace("\n", "\r")),
                text("semicolons and decimal commas", semicolons.replace("-1250,5", "-1.250,50")),
                text("a sep line", "sep=|\n" + CANONICAL.replace(',', '|')),
                text("a title and empty rows", "Export, March\n\n" + CANONICAL.replace("\n", "\n,,,\n\n")),
                text("spaces", CANONICAL.replace(",", " , ")),
                text(
                        "all quoted",
                        CANONICAL
                                .lines()
                                .map(line -> '"' + line.replace(",", "\",\"") + '"')
                                .collect(joining("\n"))),
                text(
                        "an index and an extra column",
                        "," + HEADER + ",note\n"
                                + ROWS.stream().map(row -> "9," + row + ",x\n").collect(joining())),
                text(
                        "columns reversed",
                        CANONICAL
                                .lines()
                                .map(line ->
                                        Arrays.stream(line.split(",", -1))
                                                        .reduce((a, b) -> b + "," + a)
                                                        .orElseThrow() + "\n")
                                .collect(joining())),
                text(
                        "rows reversed and interleaved",
                        HEADER + "\n" + Stream.of(3, 1, 2, 0).map(ROWS::get).collect(joining("\n"))),
                text(
                        "spelt headers",
                        CANONICAL.replace("next_state", "Next State").replace("reward", "REWARD")),
                text("camel headers", CANONICAL.replace("next_state", "nextState")),
                text(
                        "RLlib",
                        CANONICAL.replace(
                                HEADER,
                                "eps_id,t,time,obs,actions,rewards,new_obs,terminateds,truncateds,action_prob")),
                text(
                        "ReAgent",
                        CANONICAL.replace(
                                HEADER,
                                "mdp_id,sequence_number,time,state_features,action,reward,next_state,terminal,truncated,action_probability")),
                text(
                        "D4RL",
                        without(0, 1, 6)
                                .replaceFirst(".*", "time,observations,actions,rewards,terminals,timeouts,propensity")),
                text("no next state", without(6)),
                text("no step", without(1)),
                text("a named terminal state", CANONICAL.replace(",,1", ",gone,1")),
                text(
                        "a last row without a decision",
                        without(6).replace(",1,0,0.75", ",0,0,0.75") + "0,2,1705312801,gone,,,1,0,\n"));
    }

    private static Stream<Named<byte[]>> spellings() {
        return Stream.of(
                column("flags as words", 7, "FALSE", "yes", "", "1.0"),
                column("percentages", 9, "25%", "75 %", "7%", "100%"),
                column("other number spellings", 5, "5e-1", "\"-1,250.50\"", "+2.000", "-0.0"),
                column("pandas floats", 6, "007", "", "3.0", ""),
                column("steps with gaps", 1, "10", "20", "5", "6"),
                column("dates as steps", 1, "2024-01-15", "2024-01-16", "2024-02-01", "2024-02-02"),
                column(
                        "ISO times",
                        2,
                        "2024-01-15T09:00:00Z",
                        "2024-01-15 11:00:00.000+01:00",
                        "2024-02-01 09:00:00 UTC",
                        "2024/02/02 09:00"),
                column("US times", 2, "1/15/2024 9:00 AM", "1/15/2024 10:00:00 AM", "2/1/2024 9:00", "02/02/24 09:00"),
                column(
                        "European times",
                        2,
                        "15.01.2024 09:00",
                        "15/01/2024 10:00",
                        "01/02/2024 09:00",
                        "2-Feb-2024 09:00"));
    }

    private static Stream<Named<byte[]>> formats() throws IOException {
        String jsonLines = ROWS.stream().map(LogFormsTest::json).collect(joining("\n"));
        return Stream.of(
                text("JSON Lines", jsonLines),
                text("a JSON array", "[\n" + jsonLines.replace("\n", ",\n") + "\n]"),
                Named.of("gzip", gzip(CANONICAL.getBytes(UTF_8))),
                Named.of("zip", zip(jsonLines.getBytes(UTF_8))),
                Named.of("xlsx", xlsx()),
                Named.of("Parquet", parquet()));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void readsTheSame(byte[] file) {
        assertThat(LogFiles.read(file, "", LogFiles.LIMITS).canonical()).isEqualTo(CANONICAL);
    }

    @ParameterizedTest
    @MethodSource("forms")
    @Timeout(120)
    @Tag("simulation")
    void damageGivesATableOrAClearRefusal(byte[] file) {
        Random random = new Random(1);
        for (int trial = 0; trial < 80; trial++) {
            byte[] damaged = trial % 4 == 0 ? Arrays.copyOf(file, random.nextInt(file.length)) : file.clone();
            for (int hits = trial % 4; hits > 0; hits--) {
                damaged[random.nextInt(damaged.length)] =
                        random.nextBoolean() ? (byte) random.nextInt() : (byte) "\",\n;.-0{".charAt(random.nextInt(8));
            }
            try {
                String canonical = LogFiles.read(damaged, "", LogFiles.LIMITS).canonical();
                assertThat(LogFiles.read(canonical, "decimal=POINT").canonical())
                        .isEqualTo(canonical);
            } catch (BadTableException e) {
                assertThat(e.getMessage()).isNotBlank();
            }
        }
    }

    @Test
    void randomTablesInRandomDialectsReadBackEqual() {
        Random random = new Random(19);
        List<String> pieces = List.of("a", "é", "日本", "\"", ",", ";", "x y", "\t", "|", "=", "1", "\n", "'", "😀");
        for (int trial = 0; trial < 300; trial++) {
            char separator = ",;\t|".charAt(random.nextInt(4));
            boolean comma = separator != ',' && random.nextBoolean();
            StringWriter text = new StringWriter();
            List<String> expected = new ArrayList<>();
            try (CsvWriter csv = CsvWriter.builder()
                    .fieldSeparator(separator)
                    .lineDelimiter(LineDelimiter.values()[random.nextInt(3)])
                    .build(text)) {
                csv.writeRecord("episode", "reward", "state", "action", "terminal");
                for (int row = 0; row < 6; row++) {
                    String label = "<"
                            + random.ints(3, 0, pieces.size())
                                    .mapToObj(pieces::get)
                                    .collect(joining()) + ">";
                    double reward = random.nextGaussian() * Math.pow(10, random.nextInt(-12, 12));
                    csv.writeRecord("" + row, Double.toString(reward).replace('.', comma ? ',' : '.'), label, "a", "1");
                    expected.add(label + reward);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            byte[] file = text.toString().getBytes(random.nextBoolean() ? UTF_8 : StandardCharsets.UTF_16);
            Log log = Uncheck.apply(LogFiles::load, new ByteArrayInputStream(file));
            assertThat(IntStream.range(0, log.rows())
                            .mapToObj(
                                    row -> log.space().states().get(log.space().stateOfPairs()[log.pair()[row]])
                                            + log.reward()[row]))
                    .isEqualTo(expected);
        }
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }

    private static byte[] zip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (String name : List.of("__MACOSX/._log", "log")) {
                ZipEntry entry = new ZipEntry(name);
                entry.setTime(0);
                out.putNextEntry(entry);
                out.write(content);
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] xlsx() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("log");
            sheet.value(0, 0, "A title");
            for (int row = 0; row <= ROWS.size(); row++) {
                String[] cells = (row == 0 ? HEADER : ROWS.get(row - 1)).split(",", -1);
                for (int column = 0; column < cells.length; column++) {
                    if (row > 0 && column == 2) {
                        sheet.value(
                                row + 2,
                                column,
                                LocalDateTime.ofEpochSecond(Long.parseLong(cells[column]), 0, ZoneOffset.UTC));
                        sheet.style(row + 2, column).format("dd/mm/yyyy hh:mm").set();
                    } else if (NumberUtils.isParsable(cells[column]) && !cells[column].equals("007")) {
                        sheet.value(row + 2, column, Double.parseDouble(cells[column]));
                    } else if (!cells[column].isEmpty()) {
                        sheet.value(row + 2, column, cells[column]);
                    }
                }
            }
        }
        return bytes.toByteArray();
    }

    private static byte[] parquet() throws IOException {
        Path file = Files.createTempFile("log", ".parquet");
        try (ParquetWriter<String[]> writer =
                ParquetWriter.writeFile(MessageTypeParser.parseMessageType("""
                message log { required int64 episode; required int32 step; required int64 time (TIMESTAMP(MICROS,true));
                  required binary state (STRING); required binary action (STRING); required double reward; required boolean terminal;
                  required double propensity; }"""), file.toFile(), (cells, out) -> {
                    out.write("episode", Long.parseLong(cells[0]));
                    out.write("step", Integer.parseInt(cells[1]));
                    out.write("time", 1_000_000 * Long.parseLong(cells[2]));
                    out.write("state", cells[3]);
                    out.write("action", cells[4]);
                    out.write("reward", Double.parseDouble(cells[5]));
                    out.write("terminal", cells[7].equals("1"));
                    out.write("propensity", Double.parseDouble(cells[9]));
                })) {
            for (String row : ROWS) {
                writer.write(row.split(",", -1));
            }
        }
        byte[] bytes = Files.readAllBytes(file);
        Files.delete(file);
        return bytes;
    }

    /** Keys whose value is empty or 0 are left out, so the first row does not show them all. */
    private static String json(String row) {
        String[] names = HEADER.split(",", -1);
        String[] cells = row.split(",", -1);
        return IntStream.range(0, names.length)
                .filter(i -> !cells[i].isEmpty() && (i < 7 || !cells[i].equals("0")))
                .mapToObj(i -> "\"" + names[i] + "\":"
                        + (i == 7 ? "true" : i == 3 || i == 4 || i == 6 ? '"' + cells[i] + '"' : cells[i]))
                .collect(joining(",", "{", "}"));
    }

    private static Named<byte[]> text(String name, String text) {
        return Named.of(name, text.getBytes(UTF_8));
    }

    private static Named<byte[]> column(String name, int column, String... values) {
        return text(
                name,
                HEADER + "\n"
                        + IntStream.range(0, values.length)
                                .mapToObj(row -> {
                                    String[] cells = ROWS.get(row).split(",", -1);
                                    cells[column] = values[row];
                                    return String.join(",", cells) + "\n";
                                })
                                .collect(joining()));
    }

    private static String without(int... columns) {
        return CANONICAL
                .lines()
                .map(line -> String.join(",", ArrayUtils.removeAll(line.split(",", -1), columns)) + "\n")
                .collect(joining());
    }
}
