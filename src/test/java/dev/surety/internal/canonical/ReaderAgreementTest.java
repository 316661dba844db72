package dev.surety.internal.canonical;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.ingest.policy.PolicyFiles;
import dev.surety.support.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds that the strict readers take whatever Surety stores, and give exactly what the released readers gave. */
class ReaderAgreementTest {

    @Test
    void everyTableInEveryFixtureArchiveReadsAlike() throws IOException {
        List<byte[]> tables = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/test/resources"))) {
            for (Path archive :
                    files.filter(file -> file.toString().endsWith(".zip")).toList()) {
                try (ZipFile zip = new ZipFile(archive.toFile())) {
                    for (ZipEntry entry : Collections.list(zip.entries())) {
                        if (entry.getName().endsWith(".csv")) {
                            tables.add(zip.getInputStream(entry).readAllBytes());
                        }
                    }
                    if (zip.getEntry("blob_chunk") != null) {
                        List<byte[]> stored = tablesInBackup(zip);
                        assertThat(stored).as("the tables in %s", archive).isNotEmpty();
                        tables.addAll(stored);
                    }
                }
            }
        }
        assertThat(tables).hasSizeGreaterThan(200);
        for (byte[] table : tables) {
            assertReadAlike(table);
        }
    }

    @Test
    void theExamplesReadAlike() throws IOException {
        String log = Files.readString(Path.of("examples/retention/log.csv"));
        assertReadAlike(LogFiles.canonical(log, "").getBytes(UTF_8));
        String test = Files.readString(Path.of("examples/ab-test/test.csv"));
        assertReadAlike(LogFiles.canonical(test, "action=version&reward=retained&features=platform")
                .getBytes(UTF_8));
        try (InputStream baseline = Files.newInputStream(Path.of("examples/retention/baseline.csv"))) {
            assertReadAlike(Tables.text(PolicyFiles.readAny(baseline)).getBytes(UTF_8));
        }
    }

    @Test
    @Tag("simulation")
    void randomUploadsWithAwkwardLabelsReadAlike() throws IOException {
        for (int seed = 0; seed < 300; seed++) {
            for (byte[] table : new AwkwardUploads(seed).all()) {
                assertReadAlike(table);
            }
        }
    }

    @Test
    void blanksThatAComputedLabelKeptAreDroppedOnReading() throws IOException {
        String stored = LogFiles.canonical(
                "k,action,reward\n0,x,1\n1,x,0\n2,x,0\n",
                "state=s&compute=s:case k when 0 then '\u00A0a' when 1 then 'b' else 'b\uFEFF' end");
        assertThat(stored).contains("\u00A0a");
        Log log = CanonicalLog.load(new ByteArrayInputStream(stored.getBytes(UTF_8)), 3);
        assertThat(log.space().states().names()).containsExactly("a", "b");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // A proposal lists the states that Surety adds last, and its sums carry the solver's rounding.
                "state,action,probability\nnew,a,1\nold,a,0.5\nold,b,0.500000000001\n(other),a,1\n",
                // A shadow model has an error column even if only a pair without rows has an error.
                "state,action,next_state,probability,reward,error\na,x,(end),0.25,1,\na,x,a,0.750000000001,0,\n",
                "state,action,probability\na\u00A0,x,1\nb,x,0.5\nb,\uFEFFa,0.5\n",
                "state,action,next_state,probability,reward\nb,x,b,0.5,1\nb,x,\u00A0a,0.5,2\n\u00A0a,x,b,1,3\n",
                "when,action,probability\na > 1,,0.5\na > 1,x,0.500000000001\n,,1\n",
                "state,action,reward,next_state,terminal,count,feature:a\u00A0,feature:\u00A0\ns,x,1,,1,2,5\u00A0,b\n"
            })
    void tablesThatOnlyTheServiceOrAnOddLabelMakesReadAlike(String table) throws IOException {
        assertReadAlike(table.getBytes(UTF_8));
    }

    @Test
    void aLogWhoseArraysMustGrowSeveralTimesReadsAlike() throws IOException {
        Random random = new Random(1);
        String rows = IntStream.range(0, 20_000)
                .mapToObj(row -> random.nextInt(3000) + ",a" + random.nextInt(3) + "," + random.nextGaussian() + "\n")
                .collect(joining());
        assertReadAlike(LogFiles.canonical("state,action,reward\n" + rows, "").getBytes(UTF_8));
    }

    private static void assertReadAlike(byte[] table) throws IOException {
        int rows = Snapshots.rowsOf(table);
        assertThat(Snapshots.strict(table, rows))
                .as(() -> new String(table, UTF_8))
                .isEqualTo(Snapshots.reference(table, rows));
    }

    /** A backup lists each blob's format in one file, and its zstd frames in another, as PostgreSQL's COPY text. */
    private static List<byte[]> tablesInBackup(ZipFile zip) throws IOException {
        List<String[]> chunks = copiedRows(zip, "blob_chunk");
        List<byte[]> tables = new ArrayList<>();
        for (String[] blob : copiedRows(zip, "blob")) {
            if (blob[1].matches("(dataset|model|policy)-.*")) {
                String hex = chunks.stream()
                        .filter(chunk -> chunk[0].equals(blob[0]))
                        .sorted(Comparator.comparingInt(chunk -> Integer.parseInt(chunk[1])))
                        .map(chunk -> chunk[2].substring("\\\\x".length()))
                        .collect(joining());
                try (InputStream in = new ZstdInputStream(
                        new ByteArrayInputStream(HexFormat.of().parseHex(hex)))) {
                    // An erased dataset has no chunks.
                    if (!hex.isEmpty()) {
                        tables.add(in.readAllBytes());
                    }
                }
            }
        }
        return tables;
    }

    private static List<String[]> copiedRows(ZipFile zip, String table) throws IOException {
        return new String(zip.getInputStream(zip.getEntry(table)).readAllBytes(), UTF_8)
                .lines()
                .map(line -> line.split("\t", -1))
                .toList();
    }
}
