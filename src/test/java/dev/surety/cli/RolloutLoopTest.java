package dev.surety.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.surety.bench.Courses;
import dev.surety.certification.Cases;
import dev.surety.support.Cli;
import dev.surety.support.Node;
import dev.surety.support.Site;
import dev.surety.support.Warehouse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jsoup.nodes.Document;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Walks the manual's way from a REJECT to a launch, with the commands that each step prints. */
class RolloutLoopTest {
    private static final Courses WORLD = new Courses(1, 0);

    @TempDir
    Path folder;

    private Cli certify(String log, Path baseline, Path candidate, String more) throws IOException {
        Stream<Object> files = Stream.of(
                "--log",
                Files.writeString(folder.resolve("log.csv"), log),
                "--baseline",
                baseline,
                "--candidate",
                candidate);
        String flags = "--map " + Courses.QUERY.replace("&", " --map ") + " --horizon 8 --reward-range -0.3,1 " + more;
        return Cli.run(
                "certify",
                Stream.concat(files, Arrays.stream(flags.split(" ", -1))).toArray());
    }

    private static String line(Cli run, String start) {
        return StringUtils.substringBetween(run.out(), start, System.lineSeparator())
                .strip();
    }

    /** Runs a command as it was printed, with more flags. */
    private static Cli run(String printed, String... more) {
        List<String> words = List.of(printed.split(" ", -1));
        Cli run = Cli.run(
                words.get(1),
                Stream.concat(words.stream().skip(2), Arrays.stream(more)).toArray());
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run;
    }

    @Test
    void aLogOfTheBaselineAloneLeadsToARolloutThatTheGateAllows() throws IOException, SQLException {
        Path baseline = Files.writeString(folder.resolve("today.csv"), Courses.BASELINE);
        Path candidate = Files.writeString(folder.resolve("tutor.csv"), Courses.TUTOR.replace(">= 2", "> 1.5"));
        String today = WORLD.log(1500, 24);
        double gain = WORLD.gain(Cases.policy(Courses.TUTOR));

        assertThat(certify(today, baseline, candidate, "--candidate-unseen --map propensity=")
                        .err())
                .contains("a rollout", "--set loggedByBaseline=true");
        Cli rejected =
                certify(today, baseline, candidate, "--candidate-unseen --map propensity= --set loggedByBaseline=true");
        assertThat(rejected.out()).startsWith("REJECT").contains("only an example");
        String plan = line(rejected, "to plan");
        assertThat(rejected.out()).contains(run(plan).out().strip());
        Document page = Site.of(Node.shared().api()).page("/certifications/" + line(rejected, "\ncertification"));
        assertThat(page.select("#rollout").text()).contains(plan, line(rejected, "to run"));
        assertThat(Site.of(Node.shared().api())
                        .page(page.select("#rollout a").attr("href"))
                        .select("#answer")
                        .text())
                .contains(run(plan).out().strip());

        int size = ServiceClient.JSON
                .readTree(run(
                                StringUtils.substringBefore(plan, " --gain"),
                                "--gain",
                                "" + gain,
                                "--set",
                                "power=0.99",
                                "--json")
                        .out())
                .path("episodesNeeded")
                .asInt();
        String log =
                rollOut(run(line(rejected, "to run"), "--dialect", "duckdb").out(), size);
        Cli accepted = certify(log, baseline, candidate, line(rejected, ", and add"));

        assertThat(accepted.out()).startsWith("ACCEPT (FINITE_SAMPLE)");
        assertThat(Cli.verify(Node.shared().api(), line(accepted, "\ncertification"), folder)
                        .out())
                .startsWith("SOUND");
        assertThat(Cli.run("gate", "--policy", candidate, "--baseline", baseline)
                        .out())
                .startsWith("ALLOW");
    }

    /** Each week the query chooses for all who are still there. A learner's course is replayed from its seed, with the actions so far. */
    private static String rollOut(String sql, int learners) throws SQLException {
        Map<List<Integer>, Map<String, @Nullable Object>> served = new HashMap<>();
        StringBuilder log = new StringBuilder(
                "learner,week,minutes,missed,device,action,policy_arm,policy_propensity,profit,dropped\n");
        try (Warehouse warehouse = Warehouse.duckDb()) {
            for (int now = 0; now <= Courses.WEEKS; now++) {
                List<List<Object>> due = new ArrayList<>();
                for (int learner = 0; learner < learners; learner++) {
                    replay(learner, now, served, due, log);
                }
                if (!due.isEmpty()) {
                    warehouse
                            .load(
                                    List.of(
                                            "learner integer",
                                            "week integer",
                                            "minutes integer",
                                            "missed integer",
                                            "device varchar"),
                                    due)
                            .select(sql)
                            .forEach(row ->
                                    served.put(List.of((Integer) row.get("learner"), (Integer) row.get("week")), row));
                }
            }
        }
        return log.toString();
    }

    private static void replay(
            int learner,
            int now,
            Map<List<Integer>, Map<String, @Nullable Object>> served,
            List<List<Object>> due,
            StringBuilder log) {
        WORLD.follow(
                new SplittableRandom(learner),
                Math.min(now + 1, Courses.WEEKS),
                week -> week.week() < now
                        ? String.valueOf(
                                served.get(List.of(learner, week.week())).get("policy_action"))
                        : "",
                (week, action, profit, dropped) -> {
                    List<Object> known = List.of(learner, week.week(), week.minutes(), week.missed(), week.device());
                    if (week.week() == now) {
                        due.add(known);
                    } else if (week.week() == now - 1) {
                        Map<String, @Nullable Object> choice = served.get(List.of(learner, week.week()));
                        log.append(StringUtils.joinWith(
                                        ",",
                                        StringUtils.join(known, ","),
                                        action,
                                        choice.get("policy_arm"),
                                        choice.get("policy_propensity"),
                                        profit,
                                        dropped))
                                .append('\n');
                    }
                });
    }
}
