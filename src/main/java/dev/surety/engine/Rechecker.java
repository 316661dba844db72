package dev.surety.engine;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.witness.Witness;
import dev.surety.internal.kernel.Admission;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.verify.Reproved;
import org.jspecify.annotations.Nullable;

/** Runs the check of an ACCEPT again, from its stored policy and witness. No method runs, and no finding is made again. */
public final class Rechecker {
    private final Hypothesis hypothesis;

    /**
     * Creates a rechecker, and refuses a problem whose statements contradict its data.
     *
     * @param provenance with all the certificate's findings
     */
    public Rechecker(Problem problem, Settings settings, Provenance provenance) {
        this.hypothesis = settings.hypothesis(problem, provenance);
        Admission.admit(hypothesis);
    }

    /**
     * What an ACCEPT's evidence gives when it is checked again.
     *
     * @param margin what the bound on the improvement must exceed
     */
    public record Recheck(Candidate candidate, Bounds bounds, Loss loss, Guarantee guarantee, double margin) {
        /** Creates a result with a margin of 0. */
        public Recheck(Candidate candidate, Bounds bounds, Loss loss, Guarantee guarantee) {
            this(candidate, bounds, loss, guarantee, 0);
        }
    }

    /**
     * Derives a certificate's bounds again from its witness.
     *
     * @param method ignored, since no proof depends on how its candidate was made
     * @param shadowed whether the policy is a table on pairs of states
     */
    public Recheck recheck(@Nullable Method method, Check check, Policy table, boolean shadowed, Witness witness) {
        hypothesis.question().unwaived(hypothesis.provenance().findings()).forEach(finding -> {
            throw new Refusal(Field.WAIVE, "The finding %s is not waived, so this is no ACCEPT.", finding.code());
        });
        Reproved again = Reproved.of(hypothesis, check, table, shadowed, witness);
        Bound bound = again.bound();
        return new Recheck(
                again.candidate(), bound.bounds(), again.loss(), Guarantee.of(bound.premises()), bound.margin());
    }
}
