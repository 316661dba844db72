package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.internal.question.Hypothesis;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Finds where a candidate differs from the baseline in a log. Nothing here reads a reward. */
final class Changes {
    /** A rule fires too often if this share of the episodes that followed it once would be changed again. */
    private static final double OFTEN = 0.05;

    /** A change that multiplies an episode's weight by less than this can be repeated. */
    private static final double RARE = 2.5;

    private final Problem problem;
    private final Policy candidate;
    private final Log log;
    private final BitSet changed = new BitSet();

    private Changes(Problem problem, Policy candidate) {
        this.problem = problem;
        this.candidate = candidate;
        this.log = requireNonNull(problem.log());
        int[] state = log.space().stateOfPairs();
        BitSet differs = log.space()
                .actingStates()
                .filter(x -> !candidate.agreesWith(problem.baseline(), x))
                .collect(BitSet::new, BitSet::set, BitSet::or);
        IntStream.range(0, log.rows())
                .filter(row -> differs.get(state[log.pair()[row]]))
                .forEach(changed::set);
    }

    /**
     * Finds a candidate's changes. The result is empty for a model, for counts that show no episodes, and for a policy
     * that gives no choice on each row.
     */
    static Optional<Changes> of(Hypothesis hypothesis, Candidate candidate) {
        Log log = hypothesis.problem().log();
        if (log == null
                || !(log.isOrdered() || log.episodes() == log.transitions())
                || candidate.shadow() != null
                || hypothesis.framing().scores() != null) {
            return Optional.empty();
        }
        Policy logger = hypothesis.logging().policy();
        Problem problem = hypothesis.problem();
        return Optional.of(new Changes(
                logger == null
                        ? problem
                        : problem.with(log.loggedBy(logger.restrictedTo(problem.space())), problem.candidate()),
                candidate.policy()));
    }

    /** Returns the share of the episodes in which the policies differ at some step. */
    double share() {
        long affected = log.starts().stream()
                .filter(start -> IntStream.range(start, log.isOrdered() ? log.episodeEnd(start) : start + 1)
                        .anyMatch(changed::get))
                .mapToLong(log::weight)
                .sum();
        return (double) affected / (double) log.episodes();
    }

    /** Returns the share of the candidate's changes that go to an action which the log never tries there. */
    double shareUntried() {
        Space space = log.space();
        long[] visits = log.visits();
        double all = 0;
        double untried = 0;
        for (int x : space.actingStates().toArray()) {
            double seen =
                    (double) Arrays.stream(visits, space.from(x), space.to(x)).sum();
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                double more = seen
                        * Math.max(0, candidate.of(pair) - problem.baseline().of(pair));
                all += more;
                untried += visits[pair] == 0 ? more : 0;
            }
        }
        return all == 0 ? 0 : untried / all;
    }

    /** Returns by how much each change multiplies an episode's weight, if the candidate makes such changes again and again. */
    OptionalDouble weightOfRepeats() {
        WeightedEpisodes weighted = new WeightedEpisodes(problem, log, new int[0]);
        SummaryStatistics weights = new SummaryStatistics();
        int again = 0;
        for (int start : log.starts().stream().toArray()) {
            int first = -1;
            for (int row = start, end = log.episodeEnd(start); row < end; row++) {
                double ratio = weighted.ratio(candidate, row);
                if (changed.get(row) && first >= 0) {
                    again++;
                    break;
                } else if (!(ratio > 0)) {
                    break;
                } else if (changed.get(row)
                        && candidate.of(log.pair()[row]) > problem.baseline().of(log.pair()[row])) {
                    first = row;
                    weights.addValue(ratio);
                }
            }
        }
        return again > OFTEN * (double) weights.getN() && weights.getGeometricMean() >= RARE
                ? OptionalDouble.of(weights.getGeometricMean())
                : OptionalDouble.empty();
    }
}
