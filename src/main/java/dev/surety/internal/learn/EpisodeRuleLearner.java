package dev.surety.internal.learn;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.check.Covariates;
import dev.surety.internal.check.Guesses;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.internal.question.Horizon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Learns a short list of rules for repeated decisions, which together fire once in an episode. It has no part in any
 * proof: what it learns is checked on other episodes.
 *
 * <p>A row's gain from the action a is the doubly robust score {@code γᵗ·(1[A = a] - B(A))/μ(A)·(return to go - its guess)}.
 * Each round adds the rule that gains most over the list so far. The setting is that of Nie, Brunskill and Wager,
 * Learning When-to-Treat Policies (2021).
 */
public final class EpisodeRuleLearner {
    /** A rule after the first must add this share to the list's gain, even with so many standard errors taken off. */
    private static final double FURTHER_SHARE = 0.1;

    private static final double FURTHER_ERRORS = 3;

    private final LoadedLog rows;
    private final Log log;
    private final List<BinnedFeature> features;
    private final double[] propensity;
    private final double[] ofBaseline;
    private final Horizon horizon;
    private final Progress progress;
    private final int[] episode;

    /** Each row's discount, and that times the share of the horizon that is left. */
    private final double[] discount;

    private final double[] reach;

    private record Learned(FiringSearch.Region region, int action) {}

    /**
     * Creates a learner on a log of episodes.
     *
     * @param ofBaseline each row's probability of its action under the baseline
     */
    public EpisodeRuleLearner(
            LoadedLog rows,
            Vocabulary names,
            double[] propensity,
            double[] ofBaseline,
            Horizon horizon,
            Progress progress) {
        this.rows = rows;
        this.log = rows.log();
        this.features = BinnedFeature.allOf(rows, names, true);
        this.propensity = propensity;
        this.ofBaseline = ofBaseline;
        this.horizon = horizon;
        this.progress = progress;
        this.episode = new int[log.rows()];
        this.discount = new double[log.rows()];
        this.reach = Guesses.sharesLeft(log, horizon);
        for (int row = 0; row < log.rows(); row++) {
            boolean starts = log.starts().get(row);
            episode[row] = starts ? row : episode[row - 1];
            discount[row] = starts ? 1 : horizon.discount() * discount[row - 1];
            reach[row] *= discount[row];
        }
    }

    /**
     * Returns rules that still need their cap. The last one keeps the baseline.
     *
     * @param outcome NaN where it is unknown
     */
    public Rules learn(double[] outcome, int mostRules) {
        double[] surprise = surprises(outcome);
        int[] actions = RuleLearner.promising(log, surprise);
        DoubleSummaryStatistics rewards =
                Arrays.stream(outcome).filter(value -> !Double.isNaN(value)).summaryStatistics();
        double worst = horizon.weightFrom(0) * (Math.min(0, rewards.getMin()) - rewards.getAverage());
        BitSet decided = new BitSet();
        double[] displaced = new double[log.rows()];
        List<Rules.Rule> list = new ArrayList<>();
        double gained = 0;
        while (list.size() < mostRules) {
            int[] open = IntStream.range(0, log.rows())
                    .filter(row -> !decided.get(row))
                    .toArray();
            double needed = FURTHER_SHARE * gained;
            // The first rule is worth a test as soon as it looks better. Each further one must stand out from
            // chance.
            Optional<Learned> next = Arrays.stream(actions)
                    .mapToObj(action -> best(action, surprise, worst, displaced, open))
                    .filter(rule ->
                            RuleLearner.isCovered(log, propensity, rule.region().rows(), rule.action()))
                    .max(Comparator.comparingDouble(rule -> rule.region().merit()))
                    .filter(rule -> list.isEmpty()
                            ? rule.region().total().looksBetter()
                            : rule.region().total().lessErrors(FURTHER_ERRORS) > needed);
            if (next.isEmpty()) {
                break;
            }
            FiringSearch.Region region = next.get().region();
            list.add(Rules.Rule.of(
                    BinnedFeature.allHold(region.conditions()),
                    log.space().actions().get(next.get().action())));
            Arrays.stream(region.rows()).forEach(decided::set);
            gained += region.total().lessErrors(0);
            displace(region, displaced);
        }
        list.add(Rules.Rule.of(null, Rules.AS_BASELINE));
        return new Rules(List.copyOf(list));
    }

    /** Returns each row's return to go less its guess, discounted and over its propensity. */
    private double[] surprises(double[] outcome) {
        BitSet unknown = IntStream.range(0, outcome.length)
                .filter(row -> Double.isNaN(outcome[row]))
                .collect(BitSet::new, BitSet::set, BitSet::or);
        Log own = log.withReward(Arrays.stream(outcome)
                .map(value -> Double.isNaN(value) ? 0 : value)
                .toArray());
        ReturnModel model = new ReturnModel(
                own,
                Covariates.of(own, rows.extras().features(), unknown),
                horizon,
                row -> ofBaseline[row] / propensity[row]);
        double[] surprise = model.surprises(model.fit());
        Arrays.setAll(surprise, row -> discount[row] * surprise[row] / propensity[row]);
        return surprise;
    }

    /**
     * Finds the best rule for one action.
     *
     * @param worst what a whole episode loses if it is valued at its worst
     */
    private Learned best(int action, double[] surprise, double worst, double[] displaced, int[] open) {
        progress.checkpoint();
        double[] gain = new double[log.rows()];
        Arrays.setAll(
                gain,
                row -> RuleLearner.wasNotOffered(log, propensity, row, action)
                        ? worst * reach[row]
                        : ((log.space().action()[log.pair()[row]] == action ? 1 : 0) - ofBaseline[row])
                                * surprise[row]);
        FiringSearch search =
                new FiringSearch(features, new FiringSearch.Scores(episode, gain, reach, displaced), log.episodes());
        return new Learned(search.within(open), action);
    }

    /**
     * Updates what a further rule would displace. Where the new rule fires, no later rule can, and one that fires
     * earlier in that episode takes its gain away.
     */
    private void displace(FiringSearch.Region region, double[] displaced) {
        double perReach = region.total().gross() / region.total().firstReach();
        for (int row : region.rows()) {
            if (!Double.isNaN(displaced[row])) {
                Arrays.fill(displaced, episode[row], row, perReach * reach[row]);
                Arrays.fill(displaced, row, log.episodeEnd(row), Double.NaN);
            }
        }
    }
}
