package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.PremiseScreen;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.NormalApproximation;
import dev.surety.engine.check.Refitters;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.method.Shortlist;
import dev.surety.engine.method.Shortlist.Choice;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.witness.Witness;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Tests one candidate on rows that had no part in choosing it or its test. */
final class HeldOutProcedure {

    private final Question question;
    private final Problem problem;
    private final Settings settings;
    private final RiskAllocation allocation;
    private final ProofChecker proofs;
    private final HoldOut holdOut;
    private final Progress progress;
    private final TestChooser chooser;

    HeldOutProcedure(Question question, Settings settings, RiskAllocation allocation, Progress progress) {
        this.question = question;
        this.problem = question.problem();
        this.settings = settings;
        this.allocation = allocation;
        this.proofs = new ProofChecker(problem, question, settings, allocation);
        this.holdOut = proofs.holdOut();
        this.progress = progress;
        this.chooser = new TestChooser(settings, allocation.gainRisk(), progress);
    }

    /** Empty if the training part suggests no change to the baseline. */
    Optional<Attempt> attempt(Supplier<PremiseScreen> screen) {
        List<TestKind> kinds = routed(screen);
        HoldOut early = holdOut.splitFor(kinds.get(kinds.size() - 1));
        if (kinds.size() == 1 || early == holdOut) {
            List<Choice> choices = chooser.choose(early.training(), kinds);
            return choices.stream().findFirst().map(first -> hedged(first, () -> choices.subList(1, choices.size())));
        }
        Supplier<List<Choice>> replay = () -> chooser.choose(holdOut.training(), List.of(TestKind.REPLAY));
        return chooser.chooseFlow(
                        early.training(),
                        (1 - holdOut.testShare()) / (1 - early.testShare()),
                        holdOut.partition().ratio())
                .map(flow -> hedged(
                        flow,
                        () -> replay.get().stream()
                                .map(choice -> TestChooser.withShare(
                                        choice,
                                        1
                                                - requireNonNull(flow.proposal()
                                                                .plan()
                                                                .flow())
                                                        .riskShare()))
                                .toList()))
                .or(() -> replay.get().stream().findFirst().map(choice -> test(choice, margin(choice))));
    }

    /** Single decisions with propensities get PAIRED, unless the log shows those to be wrong. */
    private List<TestKind> routed(Supplier<PremiseScreen> screen) {
        List<TestKind> kinds = holdOut.kinds();
        if (allocation.routeRisk() == 0
                || !kinds.contains(TestKind.PAIRED)
                || !holdOut.splitFor(TestKind.PAIRED).kinds().contains(TestKind.PAIRED)) {
            return allocation.routeRisk() == 0 ? kinds : markov();
        }
        return screen.get().doubtsPropensities(allocation.routeRiskOfOne()) ? markov() : List.of(TestKind.PAIRED);
    }

    /** Each test has had its own share of the risk, so the best may be taken. */
    private Attempt hedged(Choice first, Supplier<List<Choice>> others) {
        Attempt attempt = test(first, margin(first));
        if (attempt.holds() && TestChooser.isLikely(first)) {
            return attempt;
        }
        return Stream.concat(Stream.of(attempt), others.get().stream().map(choice -> test(choice, attempt.margin())))
                .max(Comparator.comparingDouble(each -> each.bounds().improvement()))
                .orElseThrow();
    }

    private Attempt test(Choice choice, double margin) {
        progress.checkpoint();
        Policy candidate = choice.entry().policy().on(problem.space(), "method");
        TestPlan plan = choice.proposal().plan();
        ProvenBounds bounds = choice.kind().isAsymptotic()
                ? NormalApproximation.bounds(
                        question, testRows(choice.kind()), candidate, allocation.gainRisk(), progress)
                : proofs.heldOut(choice.kind(), plan, candidate, Refitters.ALL);
        return new Attempt(
                choice.entry().method(),
                Check.of(choice.kind()),
                Candidate.of(candidate),
                Bounds.of(bounds),
                margin,
                new Witness(Map.of(), plan));
    }

    private double margin(Choice choice) {
        return proofs.heldOutMargin(choice.kind(), choice.proposal().plan(), Refitters.ALL);
    }

    Sample testRows(TestKind kind) {
        return holdOut.splitFor(kind).partition().test();
    }

    /** One that the split allows. */
    TestKind anyKind() {
        return holdOut.kinds().get(0);
    }

    /** Those that a larger log could get in place of this one. */
    List<TestKind> kindsLike(TestKind kind) {
        return holdOut.kinds().stream()
                .filter(other -> other.assumesMarkov() == kind.assumesMarkov())
                .toList();
    }

    private List<TestKind> markov() {
        return kindsLike(TestKind.REPLAY);
    }

    /** The whole log as knowledge, for forecasts. No verdict may come from it. */
    Rehearsal hindsight() {
        return Rehearsal.of(holdOut.hindsight(), progress);
    }

    /** The most promising candidate on the whole log, which must then be checked on another. */
    Optional<Shortlist.Entry> bestInHindsight() {
        Rehearsal whole = hindsight();
        List<TestKind> usual = holdOut.kinds().stream()
                .filter(kind -> kind.refits() == problem.isOneStep())
                .toList();
        return Shortlist.of(whole, settings.methodOptions())
                .best(whole, usual.isEmpty() ? holdOut.kinds() : usual, allocation.gainRisk())
                .map(Choice::entry);
    }

    double testShare(TestKind kind) {
        return holdOut.splitFor(kind).testShare();
    }

    RiskCharge charge(Attempt attempt) {
        Transitions initial = problem.initial();
        Fingerprint key = new Fingerprint()
                .add("test " + attempt.check() + " " + (settings.baselineReturn() == null)
                        + settings.marginSide().map(Side::name).orElse(""))
                .add(holdOut.shuffleKey())
                .add(
                        allocation.gainRisk(),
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
        if (attempt.check() == Check.PAIRED) {
            key.add(question.logger().basis().name())
                    .add(question.logger().least())
                    .add(question.logger().table());
        }
        problem.space().states().names().forEach(key::add);
        problem.space().actions().names().forEach(key::add);
        return new RiskCharge(key.add(Arrays.toString(problem.space().action())).hex(), allocation.testRisk());
    }
}
