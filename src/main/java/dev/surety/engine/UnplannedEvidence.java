package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.check.Split;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.Question;
import dev.surety.engine.proof.TestKind;

/** Plans and runs the held-out test of evidence that has no plan, as the release that signed it did. */
@SuppressWarnings("deprecation")
final class UnplannedEvidence {

    private UnplannedEvidence() {}

    static RiskAllocation allocation(Question question, Settings settings) {
        return RiskAllocation.of(question, settings);
    }

    static Bounds repeat(
            Question question, Settings settings, RiskAllocation allocation, Check check, Policy candidate) {
        Problem problem = question.problem();
        boolean replays = allocation.heldOut().stream().anyMatch(TestKind::replays);
        Split split = Split.of(
                requireNonNull(problem.log()), question.digest(), HoldOut.trainingShare(problem, replays), replays);
        Rehearsal.Terms terms = new Rehearsal.Terms(settings.logging(), settings.baselineReturn(), question.digest());
        return check.heldOut()
                .plan(
                        Rehearsal.of(problem, split.training(), split.ratio(), terms, Progress.NONE),
                        candidate,
                        allocation.testRisk())
                .test()
                .apply(split.test());
    }
}
