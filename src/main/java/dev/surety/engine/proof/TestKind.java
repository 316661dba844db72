package dev.surety.engine.proof;

import dev.surety.engine.order.Question;
import dev.surety.internal.check.FlowCheck;
import dev.surety.internal.check.GainCheck;
import dev.surety.internal.check.ImportanceSamplingCheck;
import dev.surety.internal.check.NormalApproximationCheck;
import dev.surety.internal.check.PairedCheck;
import dev.surety.internal.check.ReplayCheck;
import dev.surety.internal.check.StepwiseCheck;
import dev.surety.internal.message.Message;
import java.util.Optional;

/**
 * The tests of one candidate on rows that had no part in choosing it. Each trait is a switch without a default, so a
 * new test does not compile until it has answered them all.
 */
public enum TestKind {
    REPLAY,
    IMPORTANCE_SAMPLING,
    /** This test has no proof. It only takes its rows from {@link HoldOut}. */
    NORMAL_APPROXIMATION,
    PAIRED,
    FLOW,
    STEPWISE;

    public boolean assumesMarkov() {
        return switch (this) {
            case REPLAY, FLOW, NORMAL_APPROXIMATION -> true;
            case IMPORTANCE_SAMPLING, PAIRED, STEPWISE -> false;
        };
    }

    /** Returns whether the test works on a log that is cut inside episodes. */
    public boolean replays() {
        return switch (this) {
            case REPLAY, FLOW -> true;
            case IMPORTANCE_SAMPLING, PAIRED, STEPWISE, NORMAL_APPROXIMATION -> false;
        };
    }

    /** Returns whether the test goes on fitting while it runs, and so needs little training. */
    public boolean refits() {
        return switch (this) {
            case PAIRED, FLOW -> true;
            case REPLAY, IMPORTANCE_SAMPLING, STEPWISE, NORMAL_APPROXIMATION -> false;
        };
    }

    public boolean isAsymptotic() {
        return switch (this) {
            case NORMAL_APPROXIMATION -> true;
            case REPLAY, IMPORTANCE_SAMPLING, PAIRED, FLOW, STEPWISE -> false;
        };
    }

    /** Returns why the test would not be sound here, if it would not. The check's own class says. */
    public Optional<String> obstacle(Question question) {
        GainCheck check = switch (this) {
            case REPLAY -> new ReplayCheck();
            case IMPORTANCE_SAMPLING -> new ImportanceSamplingCheck();
            case PAIRED -> new PairedCheck();
            case FLOW -> new FlowCheck();
            case STEPWISE -> new StepwiseCheck();
            case NORMAL_APPROXIMATION -> new NormalApproximationCheck();
        };
        return check.obstacle(question).map(Message::toString);
    }
}
