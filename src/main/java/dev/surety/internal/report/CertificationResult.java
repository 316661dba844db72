package dev.surety.internal.report;

import dev.surety.engine.Certificate;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.method.Method;
import dev.surety.engine.witness.Witness;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.question.Observed;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is stored of one certification.
 *
 * @param made the candidate, if it was made before the search for its proofs
 * @param guardrails each guardrail's bound, in the question's order
 * @param witnesses each guardrail's proof. A trial that is looked at after every batch has none
 * @param shareAffected the share of the tested log's episodes in which the policies differ at some step, where it shows that
 * @param capped on a REJECT of rules that may fire too often to be proved, the same rules firing at most once
 * @param rollout on a REJECT that more of the same log is unlikely to mend, the rollout that would
 * @param observed the arms' plain figures on each goal. A model and a trial have none
 */
public record CertificationResult(
        CertificateDraft draft,
        @Nullable Made made,
        List<Estimated> guardrails,
        List<Witness> witnesses,
        @Nullable Double shareAffected,
        @Nullable Rules capped,
        @Nullable Rollout rollout,
        List<Observed.Both> observed) {

    /**
     * Holds the share and the size of an advised rollout.
     *
     * @param gain the one that the size is for
     */
    public record Rollout(double share, long episodes, double gain) {}

    /** A candidate in its stored form, and the method that made it. */
    public record Made(PolicyDefinition policy, Method method) {}

    public Certificate certificate() {
        return draft.certificate();
    }

    /** Returns the arms' plain figures on the goal at this place, where the reward's is 0. */
    public Observed.Both observed(int place) {
        return observed.isEmpty() ? Observed.Both.NONE : observed.get(place);
    }

    /** Returns the reward's problem. */
    public Problem problem() {
        return draft.problem();
    }
}
