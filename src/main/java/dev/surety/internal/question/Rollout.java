package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Framing;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.running.RewardBounds;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.table.Spelling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns each episode of a rollout into one decision, whose action is its arm.
 *
 * <p>Let τ be the first step at which the policies differ on the episode's history. Until then both arms are treated
 * alike, so all that happens before τ's action has the same law in both, and is independent of the arm. The decision's
 * state and features are therefore those at τ, and its reward is the return from τ on, discounted to step 0. What was
 * earned earlier has the same mean in both arms, and would only add noise.
 *
 * <p>An episode that ends without a τ stays in the count, in a state where the policies agree. The return after a
 * cut-off row is unknown, and gets the lowest value in the candidate's arm and the highest in the baseline's. That holds
 * before τ too, since the policies might have differed later.
 */
final class Rollout {
    private static final String CANDIDATE = "candidate";
    private static final String BASELINE = "baseline";

    private static final String NEVER = "the policies never differ";
    private static final String CUT_OFF = "cut off before the policies differ";

    /** Each of the first steps is a state of its own, since the return from there depends much on the steps left. Later ones double in length. */
    private static final int SINGLE_STEPS = 16;

    /** With more distinct shares than this, the states would hold too few episodes each to give guesses. */
    private static final int MOST_SHARES = 32;

    private final EvaluatedLog rows;
    private final Log log;
    private final Problem episodes;
    private final BitSet unknown;
    private final @Nullable Horizon horizon;
    private final int[] starts;
    private final int[] firstRows;
    private final RewardBounds returns;

    /**
     * Prepares a rollout's episodes for one goal.
     *
     * @param episodes the rows with their ranges
     * @param unknown the rows whose reward is only a stand-in
     */
    Rollout(Question question, EvaluatedLog rows, Problem episodes, BitSet unknown) {
        this.rows = rows;
        this.log = rows.log();
        this.episodes = episodes;
        this.unknown = unknown;
        this.horizon = question.dynamics().horizon() == null
                ? null
                : question.dynamics().ahead();
        this.starts = log.starts().stream().toArray();
        // Where episodes may stray, the arms need not have been treated alike before τ.
        this.firstRows = (question.options().waived().contains(FindingCode.NOT_FOLLOWED)
                        ? Divergence.fromTheStart(log)
                        : Divergence.of(rows))
                .firstRows();
        this.returns =
                new RewardBounds(new double[starts.length], new double[starts.length], new double[starts.length]);
        IntStream.range(0, starts.length).forEach(this::sum);
    }

    /**
     * Returns the question with its logger as the log has it, or refuses one that mixes a rollout with something else.
     */
    static Question admit(Question question, Extras extras) {
        Logger logger = question.logger();
        if (extras.arm() == null) {
            if (logger instanceof Logger.Rollout) {
                throw new Refusal(
                        Field.ROLLOUT_SHARE,
                        "The dataset does not say which episodes got the new policy. Name that column with %s.",
                        Message.parameter("arm"));
            }
            return question;
        }
        Double share = logger instanceof Logger.Rollout rollout ? rollout.share() : null;
        Check check = question.options().check();
        if (share != null && extras.armShare() != null) {
            throw new Refusal(
                    Field.ROLLOUT_SHARE,
                    "The dataset gives each episode's share in %s. Leave %s out.",
                    Message.parameter("armShare"),
                    Field.ROLLOUT_SHARE);
        } else if (share == null
                && (extras.armShare() == null
                        || !(logger instanceof Logger.Rollout || logger.equals(new Logger.Column(false, null))))) {
            throw new Refusal(
                    Field.ROLLOUT_SHARE,
                    "The dataset is a rollout, so its logger is the two policies. Say only with what chance an episode got the new one, by %s or %s.",
                    Field.ROLLOUT_SHARE,
                    Message.parameter("armShare"));
        } else if (!(question.candidate() instanceof CandidateSource.Given)) {
            throw new Refusal(
                    Field.CANDIDATE,
                    "A rollout certifies the policy that ran in it. Give that as %s.",
                    Field.CANDIDATE);
        } else if (question.goal().baselineReturn() != null) {
            throw new Refusal(Field.BASELINE_RETURN, "A rollout measures the baseline's return itself. Leave it out.");
        } else if (check != Check.AUTO && check != Check.PAIRED) {
            throw new Refusal(Field.CHECK, "Only PAIRED checks a rollout. Use the check AUTO.");
        } else if (question.dynamics().eachDecision()
                || !question.dynamics().namedStates().isEmpty()) {
            throw new Refusal(
                    Field.DATASET,
                    "A rollout is checked on its own whole episodes. Leave out %s, %s and %s.",
                    Field.EACH_DECISION,
                    Field.INITIAL_DISTRIBUTION,
                    Field.AVAILABLE_ACTIONS);
        }
        // The candidate ran in this log, so it was fixed before any of its rows.
        return question.withLogger(new Logger.Rollout(share)).withCandidate(new CandidateSource.Given(false));
    }

    /**
     * Returns the tables in which each episode is one decision.
     *
     * @param share every episode's chance of getting the candidate, or null if the log gives each one's
     */
    GoalTables tables(@Nullable Double share) {
        Extras extras = rows.rows().extras();
        BitSet candidate = IntStream.range(0, starts.length)
                .filter(i -> requireNonNull(extras.arm()).number(starts[i]) == 1)
                .collect(BitSet::new, BitSet::set, BitSet::or);
        double[] shares = Arrays.stream(starts)
                .mapToDouble(start -> share != null
                        ? share
                        : requireNonNull(extras.armShare()).number(start))
                .toArray();
        boolean fewShares =
                Arrays.stream(shares).distinct().limit(MOST_SHARES + 1).count() <= MOST_SHARES;

        TableBuilder ofBaseline = new TableBuilder();
        TableBuilder ofCandidate = new TableBuilder();
        TableBuilder ofLogger = new TableBuilder();
        record Group(String situation, double share) {}
        Map<Group, String> labels = new HashMap<>();
        Function<Group, String> label = group -> {
            String name = share != null || !fewShares
                    ? group.situation()
                    : Labels.join(group.situation(), "share " + Spelling.of(group.share()));
            ofBaseline.put(name, Map.of(BASELINE, 1.0), Map.of());
            ofCandidate.put(name, Map.of(group.situation().equals(NEVER) ? BASELINE : CANDIDATE, 1.0), Map.of());
            ofLogger.put(name, Map.of(CANDIDATE, group.share(), BASELINE, 1 - group.share()), Map.of());
            return name;
        };
        List<String> states = IntStream.range(0, starts.length)
                .mapToObj(i -> labels.computeIfAbsent(new Group(situation(i), fewShares ? shares[i] : 0.5), label))
                .toList();
        // The policies may differ in episodes that have not come yet, even if they did in none that has.
        String unseen = label.apply(new Group("unseen", 0.5));

        Log decisions = decisions(states, candidate, shares);
        int[] read = IntStream.range(0, starts.length)
                .map(i -> Math.max(firstRows[i], starts[i]))
                .toArray();
        Tabulated tabulated = new Tabulated(
                decisions,
                ofBaseline.build(),
                ofCandidate.build(),
                fewShares ? new Logger.Known(new PolicyTable(ofLogger.build())) : new Logger.Column(false, null),
                Framing.States.GROUPS,
                null,
                List.of(),
                rows.rows().only(read).extras().features(),
                unseen);
        Problem problem = Problem.of(
                decisions,
                tabulated.baseline(),
                tabulated.candidate(),
                new Declarations(0, episodes.returnRange(), null, null));
        Declarations declared = episodes.declared();
        return new GoalTables(
                tabulated,
                new Problem(
                        problem.space(),
                        problem.log(),
                        null,
                        problem.baseline(),
                        problem.candidate(),
                        new Declarations(0, declared.rewardRange(), declared.returnRange(), null),
                        problem.rewardRange(),
                        problem.returnRange(),
                        null),
                decisions,
                new BitSet(),
                new Arms(episodes, candidate, returns, (int)
                        Arrays.stream(firstRows).filter(row -> row >= 0).count()));
    }

    private Log decisions(List<String> states, BitSet candidate, double[] shares) {
        Labels names = Labels.sorted(states.stream().distinct());
        Labels arms = Labels.sorted(Stream.of(BASELINE, CANDIDATE));
        int[] state = states.stream().mapToInt(names::numberOf).toArray();
        IntUnaryOperator arm = i -> arms.numberOf(candidate.get(i) ? CANDIDATE : BASELINE);
        Space space = Space.of(
                names,
                arms,
                IntStream.range(0, state.length)
                        .mapToLong(i -> Space.key(state[i], arm.applyAsInt(i)))
                        .toArray());
        BitSet all = new BitSet();
        all.set(0, state.length);
        double[] time = log.time();
        return new Log(
                space,
                IntStream.range(0, state.length)
                        .map(i -> space.pair(state[i], arm.applyAsInt(i)))
                        .toArray(),
                IntStream.range(0, state.length).map(i -> Log.END).toArray(),
                IntStream.range(0, state.length)
                        .mapToDouble(i -> (candidate.get(i) ? returns.low() : returns.high())[i])
                        .toArray(),
                all,
                time == null
                        ? null
                        : Arrays.stream(starts)
                                .mapToDouble(start -> time[start])
                                .toArray(),
                IntStream.range(0, state.length)
                        .mapToDouble(i -> candidate.get(i) ? shares[i] : 1 - shares[i])
                        .toArray(),
                null);
    }

    private String situation(int episode) {
        int step = firstRows[episode] - starts[episode];
        if (firstRows[episode] < 0) {
            return log.next()[log.episodeEnd(starts[episode]) - 1] == Log.END || episodes.discount() == 0
                    ? NEVER
                    : CUT_OFF;
        }
        return episodes.discount() == 0 && step > 0
                ? NEVER
                : "the policies differ from step "
                        + (step < SINGLE_STEPS ? step : Integer.highestOneBit(step) + " or later");
    }

    /** Splits an episode's return at τ. An unknown reward widens the later part wherever it stands, which is only ever last. */
    private void sum(int episode) {
        int start = starts[episode];
        int end = log.episodeEnd(start);
        Range later = new Range(0, 0);
        double discount = 1;
        for (int row = start; row < end; row++) {
            if (unknown.get(row)) {
                later = later.plus(episodes.rewardRange().times(discount));
            } else if (firstRows[episode] >= 0 && row >= firstRows[episode]) {
                later = later.plus(new Range(discount * log.reward()[row], discount * log.reward()[row]));
            } else {
                returns.earlier()[episode] += discount * log.reward()[row];
            }
            discount *= episodes.discount();
        }
        if (log.next()[end - 1] != Log.END) {
            later = later.plus((horizon == null
                            ? episodes.returnRange()
                            : episodes.rewardRange().including(0).times(horizon.weightFrom(end - start)))
                    .times(discount));
        }
        returns.low()[episode] = episodes.returnRange().clip(later.min()) + 0.0;
        returns.high()[episode] = episodes.returnRange().clip(later.max()) + 0.0;
    }
}
