package dev.surety.engine.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.TestKind;
import java.util.Optional;

/** Plans a test and runs it at once, as evidence of the first format needs. */
@Deprecated
record ReleasedCheck(TestKind kind) implements HeldOutCheck {

    @Override
    public Plan plan(Rehearsal rehearsal, Policy candidate, double risk) {
        Question question = requireNonNull(rehearsal.released(), "The rehearsal must be made with its terms");
        Planner.Proposal proposal = Planner.of(kind).propose(rehearsal, candidate, risk);
        return new Plan(
                proposal.cost(),
                test -> Bounds.of(
                        kind.isAsymptotic()
                                ? NormalApproximation.bounds(question, test, candidate, risk, Progress.NONE)
                                : HoldOut.proveReleased(question, kind, proposal.plan(), candidate, test, risk)));
    }

    @Override
    public Optional<String> obstacle(Problem problem, Logging logging) {
        return kind.obstacle(Question.released(problem, logging.statements(), null, ""));
    }

    @Override
    public boolean replays() {
        return kind.replays();
    }

    @Override
    public boolean assumesMarkov() {
        return kind.assumesMarkov();
    }

    @Override
    public boolean isAsymptotic() {
        return kind.isAsymptotic();
    }
}
