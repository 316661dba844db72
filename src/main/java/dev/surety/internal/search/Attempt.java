package dev.surety.internal.search;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import dev.surety.internal.check.Proof;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.kernel.Kernel;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.question.Hypothesis;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A proof that was tried, and what the kernel made of it.
 *
 * @param method absent for a candidate that was given
 * @param upper as in {@link Prover.Proved}
 */
record Attempt(@Nullable Method method, Proof proof, Bound bound, Supplier<Optional<Estimated.Upper>> upper) {
    static Attempt of(Prover prover, @Nullable Method method, Proof proof) {
        Prover.Proved proved = prover.run(proof);
        return new Attempt(
                method,
                proof.withPlan(prover.design().evidenceFor(proof).stamp(proof.plan())),
                proved.bound(),
                proved.upper());
    }

    Check check() {
        return bound.check();
    }

    Candidate candidate() {
        return proof.candidate();
    }

    double improvement() {
        return bound.bounds().improvement();
    }

    Attempt cappedAt(double most) {
        return improvement() > most ? new Attempt(method, proof.cappedAt(most), bound.cappedAt(most), upper) : this;
    }

    Attempt with(List<PremiseFinding> findings) {
        return new Attempt(method, proof, bound.with(findings), upper);
    }

    /** Asks the kernel about this bound's goal alone. */
    Decision decide(Hypothesis hypothesis) {
        return Kernel.decide(hypothesis.question(), List.of(bound));
    }
}
