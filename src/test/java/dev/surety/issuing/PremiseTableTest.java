package dev.surety.issuing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Submission;
import dev.surety.internal.question.Premise;
import dev.surety.support.Api;
import dev.surety.support.Node;
import dev.surety.support.Tables;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the table of faults in docs/findings.md: each fault in each shape of input must end as its cell says. */
class PremiseTableTest {
    private static final Api API = Node.shared().api();
    private static final String PAGE = Tables.read(Path.of("docs/findings.md"));
    private static final int ROWS = 2400;
    private static final int DAYS = 16;
    private static final String QUERY = "time=day&features=site";

    /** What the file and the request say of the logger. */
    private enum Stated {
        NOTHING,
        EVEN_SPLIT,
        PROPENSITIES
    }

    /** In each, B looks far better than A. */
    private enum Fault {
        PROPENSITIES_VARY("the propensities vary within a state", Stated.PROPENSITIES),
        NO_SPLIT_BY_SITE("the shares vary with a feature", Stated.NOTHING),
        NO_SPLIT_BY_DAY("the shares change over time", Stated.NOTHING),
        SPLIT_BY_SITE("a feature contradicts the stated split", Stated.EVEN_SPLIT),
        SPLIT_BY_DAY("a block of time contradicts the stated split", Stated.EVEN_SPLIT),
        LOST_ROWS("one arm loses its failures", Stated.EVEN_SPLIT),
        BY_USER("users keep their arm", Stated.EVEN_SPLIT),
        PENDING("the last days' outcomes are not in", Stated.EVEN_SPLIT),
        OUT_OF_RANGE("an outcome lies outside its range", Stated.EVEN_SPLIT);

        private final String row;
        private final Stated stated;

        Fault(String row, Stated stated) {
            this.row = row;
            this.stated = stated;
        }
    }

    /** In the order of the table's columns. */
    private enum Shape {
        ROWS,
        COUNTS,
        UNITS,
        EPISODES,
        BATCHES,
        METRIC
    }

    private record Decision(
            String id, int day, String site, String user, boolean second, int outcome, double propensity) {
        String cells() {
            return StringUtils.joinWith(
                    ",", LocalDate.of(2025, 3, 3).plusDays(day), site, user, second ? "B" : "A", outcome, propensity);
        }
    }

    static Stream<Arguments> cells() {
        return Arrays.stream(Fault.values()).flatMap(fault -> {
            String[] cells = PAGE.lines()
                    .filter(line -> line.startsWith("| " + fault.row + " |"))
                    .findFirst()
                    .orElseThrow()
                    .split("\\|", -1);
            return Arrays.stream(Shape.values())
                    .map(shape -> Arguments.of(
                            fault, shape, cells[2 + shape.ordinal()].strip().replace("`", "")));
        });
    }

    @ParameterizedTest(name = "{0} in {1}: {2}")
    @MethodSource("cells")
    void eachCellSaysWhatStopsItsFault(Fault fault, Shape shape, String cell) {
        Submission asked = shaped(draw(fault, new SplittableRandom(10L * fault.ordinal() + shape.ordinal())), shape);

        Submission.Ending ending = asked.read(
                        asked.query() + (fault.stated == Stated.PROPENSITIES ? "" : "&propensity="))
                .asking("evenSplit", fault.stated == Stated.EVEN_SPLIT)
                .send(API);

        assertThat(ending.accepted()).as(ending.toString()).isFalse();
        assertThat(ending.cause())
                .as(ending.toString())
                .isIn(
                        switch (cell) {
                            case "weights" -> List.of("PAIRED", "STEPWISE", "IMPORTANCE_SAMPLING", "OPEN");
                            case "waits" -> List.of("OPEN");
                            default -> List.of(cell);
                        });
        assertThat(ending.certification().path("reason").asString("").contains("The ACCEPT waits"))
                .isEqualTo(cell.equals("waits"));
    }

    @Test
    void thePageSaysWhatEnforcesEveryPremise() {
        assertThat(StringUtils.substringAfter(PAGE, "## What enforces each premise"))
                .contains(Arrays.stream(Premise.values())
                        .map(premise -> "`" + premise + "`")
                        .toList());
    }

    private static List<Decision> draw(Fault fault, SplittableRandom random) {
        String tag = "u" + random.nextInt(1_000_000_000) + "-";
        List<Decision> decisions = new ArrayList<>();
        for (int i = 0; i < ROWS; i++) {
            int day = i * DAYS / ROWS;
            boolean north = random.nextBoolean();
            boolean favoured = (fault == Fault.NO_SPLIT_BY_DAY || fault == Fault.SPLIT_BY_DAY) ? day % 8 >= 4 : north;
            double chance = fault.compareTo(Fault.SPLIT_BY_DAY) > 0 ? 0.5 : favoured ? 0.85 : 0.15;
            int user = i / 10;
            boolean second = fault == Fault.BY_USER ? user % 2 == 0 : random.nextDouble() < chance;
            double rate = switch (fault) {
                case BY_USER -> user % 7 < (second ? 5 : 2) ? 0.95 : 0.05;
                case PENDING -> second || day < 12 ? 0.8 : 0;
                default -> favoured ? 0.8 : 0.2;
            };
            int outcome = fault == Fault.OUT_OF_RANGE && i == 7 ? 3 : random.nextDouble() < rate ? 1 : 0;
            if (fault != Fault.LOST_ROWS || !second || outcome == 1 || random.nextInt(4) == 0) {
                decisions.add(new Decision(
                        tag + i,
                        day,
                        north ? "north" : "south",
                        fault == Fault.BY_USER ? tag + user : "",
                        second,
                        outcome,
                        second == favoured ? 0.85 : 0.15));
            }
        }
        return decisions;
    }

    private static Submission shaped(List<Decision> decisions, Shape shape) {
        return switch (shape) {
            case ROWS ->
                Submission.ofArms(csv("", decisions.stream().map(Decision::cells)))
                        .read(QUERY);
            case COUNTS ->
                Submission.ofArms(csv(
                                ",count",
                                decisions.stream()
                                        .collect(Collectors.groupingBy(
                                                Decision::cells, TreeMap::new, Collectors.counting()))
                                        .entrySet()
                                        .stream()
                                        .map(each -> each.getKey() + "," + each.getValue())))
                        .read(QUERY);
            // Each decision is made for a visit, whose two rows are folded into one.
            case UNITS ->
                Submission.ofArms(csv(
                                ",visit",
                                decisions.stream()
                                        .flatMap(each ->
                                                Collections.nCopies(2, each.cells() + "," + each.id()).stream())))
                        .read(QUERY + "&unit=visit&unitReward=MEAN");
            case EPISODES -> asEpisodes(decisions);
            // The first batch holds the whole fault, but for outcomes that are pending.
            case BATCHES ->
                Submission.ofBatches(Stream.of(0, 1)
                                .map(half -> csv(
                                        "",
                                        decisions.stream()
                                                .filter(each -> each.day() / 8 == half)
                                                .map(Decision::cells)))
                                .toList())
                        .read(QUERY)
                        .asking("period", "1d");
            // The reward truly gains, and the fault is in the guardrail's outcome.
            case METRIC ->
                Submission.ofArms(csv(
                                        ",clicked",
                                        decisions.stream().map(each -> each.cells() + "," + (each.second() ? 1 : 0)))
                                .replaceFirst("reward", "kept"))
                        .read(QUERY + "&reward=clicked&metrics=kept")
                        .asking(
                                "guardrails",
                                List.of(Map.of("metric", "kept", "range", Submission.UNIT, "margin", -0.001)));
        };
    }

    /** A second step follows each decision. It is drawn evenly, pays nothing and ends the episode. */
    private static Submission asEpisodes(List<Decision> decisions) {
        SplittableRandom random = new SplittableRandom(0);
        return Submission.ofArms(csv(
                        ",episode,step,state,terminal",
                        decisions.stream()
                                .flatMap(each -> Stream.of(
                                        each.cells() + "," + each.id() + ",0,first,0",
                                        new Decision(
                                                                "",
                                                                each.day(),
                                                                each.site(),
                                                                each.user(),
                                                                random.nextBoolean(),
                                                                0,
                                                                0.5)
                                                        .cells()
                                                + "," + each.id() + ",1,second,1"))))
                .read(QUERY)
                .policies("state,action\nfirst,A\nsecond,A\n", "state,action\nfirst,B\nsecond,A\n")
                .asking("discount", 0.1);
    }

    private static String csv(String moreHeaders, Stream<String> rows) {
        return rows.collect(joining("\n", "day,site,user_id,action,reward,propensity" + moreHeaders + "\n", "\n"));
    }
}
