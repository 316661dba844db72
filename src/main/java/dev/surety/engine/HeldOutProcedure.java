package dev.surety.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.PremiseScreen;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.NormalApproximation;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.method.Shortlist;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.Ordering;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.TrainingRows;
import dev.surety.engine.witness.Witness;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Picks one candidate and one check on a first part of the log, and tests them on the rest. */
final class HeldOutProcedure {

    private final Question question;
    private final Problem problem;
    private final Settings settings;
    private final HoldOut holdOut;
    private final double risk;

    HeldOutProcedure(Question question, Settings settings, RiskAllocation allocation) {
        this.question = question;
        this.problem = question.problem();
        this.settings = settings;
        this.holdOut = new HoldOut(question, allocation.heldOut());
        this.risk = allocation.testRisk();
    }

    /** Empty if the training part suggests no change to the baseline. */
    Optional<Attempt> attempt(Progress progress) {
        return choose(holdOut.training(), progress).map(choice -> {
            Policy candidate = choice.entry().policy().on(problem.space(), "method");
            TestPlan plan = choice.proposal().plan();
            ProvenBounds bounds = choice.kind().isAsymptotic()
                    ? NormalApproximation.bounds(question, testRows(), candidate, risk, progress)
                    : holdOut.prove(choice.kind(), plan, candidate, risk);
            return new Attempt(
                    choice.entry().method(),
                    Check.of(choice.kind()),
                    Candidate.of(candidate),
                    Bounds.of(bounds),
                    new Witness(Map.of(), plan));
        });
    }

    /** Takes the test with the best predicted bound, unless the training part speaks against its premises. */
    private Optional<Shortlist.Choice> choose(TrainingRows training, Progress progress) {
        Rehearsal rehearsal = Rehearsal.of(training, progress);
        Shortlist shortlist = Shortlist.of(rehearsal, settings.methodOptions());
        progress.reached(CertificationRun.PROPOSED);
        if (kinds().size() == 1) {
            return shortlist.best(rehearsal, kinds(), risk);
        }
        Problem known = training.problem();
        PremiseScreen screen = new PremiseScreen(known, settings.logging(), training.ordering(), progress);
        List<TestKind> markov = kinds().stream().filter(TestKind::assumesMarkov).toList();
        List<TestKind> weighted =
                kinds().stream().filter(kind -> !kind.assumesMarkov()).toList();
        if (!settings.unwaived(screen.againstMarkov()).isEmpty()) {
            return shortlist.best(rehearsal, weighted, risk);
        }
        if (screen.ofPropensities(requireNonNullElse(known.candidate(), known.baseline()), row -> true)
                .isPresent()) {
            return shortlist.best(rehearsal, markov, risk);
        }
        // A logger that knew more than the state, or that changed, may yet give a finding on the whole log.
        Log log = requireNonNull(known.log());
        boolean suspect = training.ordering() == Ordering.BY_TIME
                || !log.rowsOfHighPropensity().isEmpty();
        return (suspect ? shortlist.best(rehearsal, weighted, risk) : Optional.<Shortlist.Choice>empty())
                .filter(choice -> log.isOneStep() || choice.predictedBound() > settings.margin())
                .or(() -> shortlist.best(rehearsal, kinds(), risk));
    }

    Sample testRows() {
        return holdOut.partition().test();
    }

    /** The whole log as knowledge, for forecasts. No verdict may come from it. */
    Rehearsal hindsight(Progress progress) {
        return Rehearsal.of(holdOut.hindsight(), progress);
    }

    double testShare() {
        return holdOut.testShare();
    }

    List<TestKind> kinds() {
        return holdOut.kinds();
    }

    RiskCharge charge(Attempt attempt) {
        Transitions initial = problem.initial();
        Fingerprint key = new Fingerprint()
                .add("test " + attempt.check() + " " + (settings.baselineReturn() == null))
                .add(holdOut.shuffleKey())
                .add(
                        risk,
                        holdOut.partition().training().size(),
                        problem.discount(),
                        problem.returnRange().min(),
                        problem.returnRange().max(),
                        problem.rewardRange().min())
                .add(attempt.candidate().policy().probability())
                .add(problem.baseline().probability())
                .add(
                        initial == null
                                ? ""
                                : Arrays.toString(initial.successor()) + Arrays.toString(initial.probability()));
        problem.space().states().names().forEach(key::add);
        problem.space().actions().names().forEach(key::add);
        return new RiskCharge(key.add(Arrays.toString(problem.space().action())).hex(), risk);
    }
}
