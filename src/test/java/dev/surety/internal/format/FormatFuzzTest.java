package dev.surety.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.table.BadTableException;
import dev.surety.table.Reading;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However a file is damaged, it gives a table or a refusal. {@code -Dsurety.trials} asks for more. */
class FormatFuzzTest {

    private static final int TRIALS = Integer.getInteger("surety.trials", 200);
    private static final String MARKS = "|: '=\n\"[]{},-0e.";

    /** @param wrap packs the damaged bytes, so that no checksum stops them before the reader */
    record Subject(byte[] content, UnaryOperator<byte[]> wrap) {}

    static Stream<Named<Subject>> subjects() {
        String cells = "<c><f>1</f><v>1</v></c><c t='d'><v>2024-01-15</v></c><c><f>1</f><v/></c>";
        return Stream.of(
                        Stream.of(
                                plain("cb", VowpalWabbitFormatTest.LINES),
                                plain("cb_adf", VowpalWabbitFormatTest.BLOCKS),
                                plain("DSJSON", VowpalWabbitFormatTest.EVENTS),
                                plain("RLlib", RllibFormatTest.BATCH.repeat(2)),
                                plain(
                                        "packed RLlib",
                                        RllibFormatTest.packed(RllibFormatTest.pickles()
                                                .toList()
                                                .get(0))),
                                plain("nested Parquet", ParquetFormatTest.nested()),
                                plain("parts", ArchiveFormatTest.parts()),
                                plain("xlsx", WorkbookFormatTest.workbook(false, "0", cells)),
                                wrapped(
                                        "cells",
                                        cells,
                                        bytes -> WorkbookFormatTest.workbook(false, "0", new String(bytes, UTF_8))),
                                wrapped(
                                        "a part",
                                        "a,reward\nx,1\n",
                                        bytes -> Reading.zip("0", bytes, "1", "reward,a\n1,x")),
                                wrapped(
                                        "a part's name",
                                        "k=a%2Fb/day=1/p",
                                        bytes -> Reading.zip(new String(bytes, UTF_8), "reward\n1"))),
                        ParquetFormatTest.codecs().map(file -> plain("Parquet, " + file.getName(), file.getPayload())),
                        Arrays.stream(Compression.values())
                                .map(how ->
                                        plain(how.label(), ArchiveFormatTest.pack(how, VowpalWabbitFormatTest.LINES))),
                        RllibFormatTest.pickles()
                                .map(pickle -> wrapped(
                                        "pickle", pickle, bytes -> Reading.bytes(RllibFormatTest.packed(bytes)))))
                .flatMap(Function.identity());
    }

    @ParameterizedTest
    @MethodSource("subjects")
    @Timeout(120)
    @Tag("simulation")
    void onlyARefusalEscapes(Subject subject) {
        Random random = new Random(15);
        for (int trial = 0; trial < TRIALS; trial++) {
            byte[] damaged = subject.content();
            for (int hits = random.nextInt(3); hits >= 0 && damaged.length > 1; hits--) {
                damaged = damage(damaged, random);
            }
            try {
                Reading.of(subject.wrap().apply(damaged), Map.of(), Reading.unpackingTo(1 << 20));
            } catch (BadTableException e) {
                assertThat(e.getMessage()).isNotBlank();
            }
        }
    }

    private static byte[] damage(byte[] file, Random random) {
        int at = random.nextInt(file.length);
        byte mark = (byte) MARKS.charAt(random.nextInt(MARKS.length()));
        int kind = random.nextInt(8);
        if (kind < 3) {
            return kind == 0
                    ? Arrays.copyOf(file, at)
                    : kind == 1 ? ArrayUtils.remove(file, at) : ArrayUtils.insert(at, file, mark);
        }
        byte[] changed = file.clone();
        changed[at] = kind < 5 ? mark : (byte) random.nextInt();
        return changed;
    }

    private static Named<Subject> plain(String name, Object file) {
        return wrapped(name, file, bytes -> bytes);
    }

    private static Named<Subject> wrapped(String name, Object content, UnaryOperator<byte[]> wrap) {
        return Named.of(name, new Subject(Reading.bytes(content), wrap));
    }
}
