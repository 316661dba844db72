package dev.surety.internal.question;

import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.CountedRows;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.message.Field;
import java.util.Optional;

/** How a certification comes by its candidate, which settles the rows that can check it. */
public enum CandidateOrigin {
    /** The request names the candidate. */
    GIVEN,
    /** A table is proposed and checked in one search, on the check's own split. */
    SEARCHED,
    /** Rules are learned on a part of the log, and checked on the rest. */
    LEARNED,
    /** A table is fitted to a part of the log, so that every goal can be checked on the rest. Under a horizon it is one table for all steps. */
    FITTED,
    /** A table is fitted to the whole log, which cannot be cut. Only WORST_CASE can then check it. */
    WHOLE;

    /** With fewer episodes than this, a share of the episodes says little about the share of the rows. */
    private static final int FEW_EPISODES = 8;

    /** Returns whether the log is cut by a {@link TrainTestSplit}. */
    public boolean splits() {
        return this == LEARNED || this == FITTED;
    }

    /** Returns whether the candidate is made first, and then tested as a given one. */
    public boolean isMadeFirst() {
        return splits() || this == WHOLE;
    }

    /**
     * Decides how the candidate is obtained. The choice reads no reward, so that verification makes it again. It
     * refuses LEARNED_RULES where that cannot work.
     *
     * @param readOnlyStates whether the baseline and the logger do, so that a table could be proposed
     */
    static CandidateOrigin of(Question question, LoadedLog rows, LogFacts facts, boolean readOnlyStates) {
        if (question.candidate() instanceof CandidateSource.Given) {
            return GIVEN;
        } else if (learns(question, rows, facts, readOnlyStates)) {
            return LEARNED;
        } else if (question.guardrails().isEmpty()
                && question.dynamics().horizon() == null
                && question.goal().outcome().per() == null) {
            return SEARCHED;
        }
        Log log = rows.log();
        boolean cuts = (log.isOrdered() || (log.isOneStep() && log.transitions() <= CountedRows.MOST_ROWS))
                && log.episodes() >= FEW_EPISODES
                && !(question.logger().adapted() && (log.time() == null || !log.isOneStep()));
        Check check = question.options().check();
        return cuts && (check == Check.AUTO || check.isHeldOut()) ? FITTED : WHOLE;
    }

    private static boolean learns(Question question, LoadedLog rows, LogFacts facts, boolean readOnlyStates) {
        Log log = rows.log();
        Question.Dynamics dynamics = question.dynamics();
        boolean features = !rows.extras().features().isEmpty();
        boolean episodes = log.isOrdered() && !log.isOneStep() && dynamics.discount() > 0;
        if (!dynamics.eachDecision() && !episodes && !(log.isOneStep() && features)) {
            return false;
        }
        Optional<Refusal> obstacle = obstacleToLearning(question, log, episodes);
        Method method = question.candidate().method();
        if (dynamics.eachDecision() && method != Method.AUTO && method != Method.LEARNED_RULES) {
            throw new Refusal(
                    Field.METHOD, "For %s Surety proposes only rules. Use the method AUTO.", Field.EACH_DECISION);
        } else if (method == Method.LEARNED_RULES || dynamics.eachDecision()) {
            obstacle.ifPresent(refusal -> {
                throw refusal;
            });
            return true;
        }
        // Without a horizon, episodes on states keep their table, which the Markov checks can prove.
        boolean table = episodes
                && readOnlyStates
                && !facts.has(LogFacts.Trait.STATELESS)
                && (dynamics.horizon() == null || !features);
        return method == Method.AUTO
                && !table
                && obstacle.isEmpty()
                && !facts.has(LogFacts.Trait.BASELINE_FROM_LOG)
                && log.transitions() <= Math.max(log.rows(), CountedRows.MOST_ROWS);
    }

    private static Optional<Refusal> obstacleToLearning(Question question, Log log, boolean episodes) {
        boolean readsFeatures = switch (question.options().check()) {
            case AUTO, PAIRED, IMPORTANCE_SAMPLING, STEPWISE -> true;
            case WORST_CASE, REPLAY, FLOW, NORMAL_APPROXIMATION -> false;
        };
        if (!readsFeatures) {
            return Optional.of(new Refusal(
                    Field.CHECK,
                    "Learned rules read features, so only PAIRED, STEPWISE and IMPORTANCE_SAMPLING can check them."));
        } else if (episodes
                && question.dynamics().discount() == 1
                && question.dynamics().horizon() == null) {
            return Optional.of(new Refusal(
                    Field.HORIZON,
                    "Rules are learned from episodes only with %s, or a discount below 1.",
                    Field.HORIZON));
        } else if (log.propensity() == null && question.logger() instanceof Logger.Column) {
            return Optional.of(new Refusal(
                    Field.METHOD,
                    "LEARNED_RULES needs a propensity column, %s, %s, or %s.",
                    Field.LOGGING_POLICY,
                    Field.EVEN_SPLIT,
                    Field.LOGGED_BY_BASELINE.is(true)));
        } else if (!question.dynamics().namedStates().isEmpty()) {
            return Optional.of(new Refusal(
                    Field.METHOD,
                    "Learned rules are checked on the log's own rows. Leave out %s and %s.",
                    Field.INITIAL_DISTRIBUTION,
                    Field.AVAILABLE_ACTIONS));
        }
        return Optional.empty();
    }
}
