package dev.surety.internal.question;

import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.internal.message.Field;
import org.jspecify.annotations.Nullable;

/** Who chooses the candidate. */
public sealed interface CandidateSource {
    /** Returns the method that proposes the candidate. It is AUTO, and does nothing, for one that is given. */
    Method method();

    /** Returns whether the candidate was given, and may have been trained or picked with the rows that are to test it. */
    boolean sawData();

    /** Refuses a method beside a given candidate. */
    static CandidateSource of(boolean given, boolean sawData, Method method, @Nullable Integer maxRules) {
        if (given && method != Method.AUTO) {
            throw new Refusal(
                    Field.METHOD,
                    "A method proposes a policy, and %s supplies one. Give only one of them.",
                    Field.CANDIDATE);
        }
        return given ? new Given(sawData) : new Proposed(method, maxRules);
    }

    /** The candidate is fixed before its test: the caller supplies it, or it was fitted to other rows. */
    record Given(boolean sawData) implements CandidateSource {
        @Override
        public Method method() {
            return Method.AUTO;
        }
    }

    /**
     * Says that a method is to propose the candidate.
     *
     * @param maxRules the most rules to learn, or null for the usual number
     */
    record Proposed(Method method, @Nullable Integer maxRules) implements CandidateSource {
        @Override
        public boolean sawData() {
            return false;
        }
    }
}
