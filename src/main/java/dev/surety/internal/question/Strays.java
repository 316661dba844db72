package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.EpisodeSoFar;
import dev.surety.internal.policy.Role;
import dev.surety.table.Findings;
import dev.surety.table.ValueColumn;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Holds a rollout's logged actions against the policy of each episode's arm. */
final class Strays {
    private static final int MOST_NAMED = 3;

    /** The chance with which a policy that chooses at random may be doubted on a sound log. */
    private static final double FALSE_ALARM = 5e-4;

    private static final String REMEDY =
            "Make the deployment do what the policy's file says, as by exporting it, and do not drop those episodes. If you waive this, the claim is about the rollout as it ran.";

    private final EvaluatedLog rows;
    private final Log log;
    private final ValueColumn arm;

    /** Each row's probability of its action, under its arm's policy. */
    private final double[] chances;

    private Strays(EvaluatedLog rows) {
        this.rows = rows;
        this.log = rows.log();
        this.arm = requireNonNull(rows.rows().extras().arm());
        double[] ofBaseline = rows.ofBaseline();
        double[] ofCandidate = requireNonNull(rows.candidate()).ofLoggedActions(log, ofBaseline);
        this.chances = IntStream.range(0, log.rows())
                .mapToDouble(row -> (arm.number(row) == 1 ? ofCandidate : ofBaseline)[row])
                .toArray();
    }

    /**
     * Returns the finding NOT_FOLLOWED if the logged actions contradict an arm's policy.
     *
     * @param uploaded the log before a horizon took rows from it, by whose rows the strays are named
     */
    static Optional<PremiseFinding> in(EvaluatedLog rows, Log uploaded) {
        Strays strays = new Strays(rows);
        return strays.impossible(uploaded)
                .or(strays::unlikely)
                .map(text -> new PremiseFinding(FindingCode.NOT_FOLLOWED, text, REMEDY));
    }

    /** Looks for an action that the arm's policy never takes. One is proof enough. */
    private Optional<String> impossible(Log uploaded) {
        List<String> named = new ArrayList<>();
        long strayed = 0;
        for (int start = 0, own = 0;
                start < log.rows();
                start = log.episodeEnd(start), own = uploaded.episodeEnd(own)) {
            int row = IntStream.range(start, log.episodeEnd(start))
                    .filter(each -> chances[each] == 0)
                    .findFirst()
                    .orElse(-1);
            strayed += row < 0 ? 0 : log.weight(row);
            if (row >= 0 && named.size() < MOST_NAMED) {
                named.add("%s in the %s's arm on %s"
                        .formatted(
                                Findings.quote(log.space().actionName(log.pair()[row])),
                                nounOf(row),
                                EpisodeSoFar.describe(own + row - start)));
            }
        }
        return strayed == 0
                ? Optional.empty()
                : Optional.of(
                        "%s of the %s episodes took an action that their arm's policy never takes there, such as %s."
                                .formatted(
                                        Figures.count(strayed),
                                        Figures.count(log.episodes()),
                                        String.join("; ", named)));
    }

    /** Looks for an action whose count is unlikely under a policy that chooses at random, by Chernoff's bound. */
    private Optional<String> unlikely() {
        Choices candidate = requireNonNull(rows.candidate());
        if (candidate.isScored() || rows.baseline().isScored()) {
            return Optional.empty();
        }
        record Draw(String arm, Map<String, Double> actions) {}
        Map<Draw, Map<String, Double>> counts = new LinkedHashMap<>();
        int[] state = log.space().stateOfPairs();
        IntStream.range(0, log.rows()).filter(row -> chances[row] < 1).forEach(row -> {
            String name = log.space().states().get(state[log.pair()[row]]);
            Map<String, Double> usual = rows.baseline().branch(name, row).actions();
            counts.computeIfAbsent(
                            new Draw(
                                    nounOf(row),
                                    arm.number(row) == 1
                                            ? TableBuilder.resolved(
                                                    candidate.branch(name, row).actions(), usual)
                                            : usual),
                            key -> new TreeMap<>())
                    .merge(log.space().actionName(log.pair()[row]), (double) log.weight(row), Double::sum);
        });
        double needed = Math.log(
                counts.keySet().stream().mapToInt(draw -> draw.actions().size()).sum() / FALSE_ALARM);
        return counts.entrySet().stream()
                .flatMap(draw -> {
                    double all = draw.getValue().values().stream()
                            .mapToDouble(count -> count)
                            .sum();
                    return draw.getValue().entrySet().stream()
                            .filter(taken -> all
                                            * excess(
                                                    taken.getValue() / all,
                                                    requireNonNull(draw.getKey()
                                                            .actions()
                                                            .get(taken.getKey())))
                                    > needed)
                            .map(taken -> "Where the %s takes %s with a chance of %s, its arm took it in %s of %s rows."
                                    .formatted(
                                            draw.getKey().arm(),
                                            Findings.quote(taken.getKey()),
                                            Figures.brief(requireNonNull(
                                                    draw.getKey().actions().get(taken.getKey()))),
                                            Figures.count(taken.getValue().longValue()),
                                            Figures.count((long) all)));
                })
                .findFirst();
    }

    /** Returns the divergence of a share from a chance, or 0 unless it is the larger. */
    private static double excess(double share, double chance) {
        return share > chance
                ? share * Math.log(share / chance)
                        + (share < 1 ? (1 - share) * Math.log((1 - share) / (1 - chance)) : 0)
                : 0;
    }

    private String nounOf(int row) {
        return (arm.number(row) == 1 ? Role.CANDIDATE : Role.BASELINE).noun();
    }
}
