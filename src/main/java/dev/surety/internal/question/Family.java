package dev.surety.internal.question;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.message.Field;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The candidates that are compared with one baseline at one risk in all. Each is an ordinary certification at its share of
 * that risk (Bonferroni's correction), so all their bounds hold at once.
 *
 * @param digests those of all the candidates. There are none for a certification that stands alone
 * @param shares into how many equal parts the question's risk is divided
 */
public record Family(List<String> digests, int shares) {

    public static final Family ALONE = new Family(List.of(), 1);

    public static Family of(List<String> digests) {
        return new Family(List.copyOf(digests), Math.max(1, digests.size()));
    }

    public static Refusal inRollout() {
        return new Refusal(
                Field.DATASET,
                "A rollout ran one candidate, so there are no others to compare. Ask for a certification of that one.");
    }

    public boolean isComparison() {
        return !digests.isEmpty();
    }

    /**
     * Returns the family as it is tested on a log. An arm that may have been picked with the log already shares the risk
     * with all the log's other arms. If every candidate is such an arm, the risk is not divided a second time.
     *
     * @throws Refusal if a comparison is asked of a rollout
     */
    Family on(Question question, Policies policies, Log log) {
        if (!isComparison()) {
            return this;
        } else if (question.logger() instanceof Logger.Rollout) {
            throw inRollout();
        }
        boolean sharesAlready = question.candidate().sawData()
                && policies.candidate() instanceof Rules rules
                && rules.soleAction().isPresent()
                && log.space().actions().names().stream()
                        .map(action -> Rules.always(action).sha256())
                        .collect(Collectors.toSet())
                        .containsAll(digests);
        return sharesAlready ? new Family(digests, 1) : this;
    }
}
