package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Check;
import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.method.Shortlist;
import dev.surety.engine.method.Shortlist.Choice;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.HoldOut;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TestPlan;
import dev.surety.internal.check.CheckInput;
import dev.surety.internal.check.Proof;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.kernel.RiskAllocation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Chooses one candidate and its plans on the training part, and has the kernel test them on the other rows. */
final class HeldOutSearch {
    private final Prover prover;
    private final Problem problem;
    private final RiskAllocation allocation;
    private final CheckInput input;
    private final HoldOut holdOut;
    private final Progress progress;
    private final TestChooser chooser;

    HeldOutSearch(Prover prover, Progress progress) {
        this.prover = prover;
        this.problem = prover.design().order().problem();
        this.allocation = prover.design().risk();
        this.input = prover.input();
        this.holdOut = prover.holdOut();
        this.progress = progress;
        this.chooser = new TestChooser(prover.design().hypothesis(), allocation.gainRisk(), progress);
    }

    /** Returns the best attempt. There is none if the training part suggests no change to the baseline. */
    Optional<Attempt> attempt(FindingSearch findings) {
        List<TestKind> kinds = routed(findings);
        // A proposal is never fitted to the sample of later rows that PAIRED's plan may get in time order.
        HoldOut early = problem.candidate() == null ? holdOut : holdOut.splitFor(kinds.get(kinds.size() - 1));
        if (kinds.size() == 1 || early == holdOut) {
            List<Choice> choices = chooser.choose(input.training(early), kinds, planners(early));
            return choices.stream().findFirst().map(first -> hedged(first, () -> choices.subList(1, choices.size())));
        }
        Supplier<List<Choice>> replay =
                () -> chooser.choose(input.training(holdOut), List.of(TestKind.REPLAY), Planner::of);
        return chooser.chooseFlow(
                        input.training(early),
                        (1 - holdOut.testShare()) / (1 - early.testShare()),
                        holdOut.partition().ratio())
                .map(flow -> {
                    double rest =
                            1 - requireNonNull(flow.proposal().plan().flow()).riskShare();
                    return hedged(
                            flow,
                            () -> replay.get().stream()
                                    .map(choice -> TestChooser.withShare(choice, rest))
                                    .toList());
                })
                .or(() -> replay.get().stream().findFirst().map(this::test));
    }

    /**
     * Returns the tests that may run. Single decisions with propensities get PAIRED, unless the log shows those to be
     * wrong.
     */
    private List<TestKind> routed(FindingSearch findings) {
        List<TestKind> kinds = holdOut.kinds();
        if (allocation.routeRisk() == 0) {
            return kinds;
        }
        boolean paired = kinds.contains(TestKind.PAIRED)
                && holdOut.splitFor(TestKind.PAIRED).kinds().contains(TestKind.PAIRED)
                && !findings.screen().doubtsPropensities(allocation.routeRiskOfOne());
        return paired ? List.of(TestKind.PAIRED) : kindsLike(TestKind.REPLAY);
    }

    /**
     * Runs the first test, and if need be the others. Each plan has its own share of the risk, so the best result may
     * be taken.
     */
    private Attempt hedged(Choice first, Supplier<List<Choice>> others) {
        Attempt attempt = test(first);
        if (attempt.bound().holds() && TestChooser.isLikely(first)) {
            return attempt;
        }
        return Stream.concat(Stream.of(attempt), others.get().stream().map(this::test))
                .max(Comparator.comparingDouble(Attempt::improvement))
                .orElseThrow();
    }

    private Attempt test(Choice choice) {
        progress.checkpoint();
        Policy candidate = onAllStates(choice.entry().policy());
        TestPlan plan = planOnCells(choice).orElse(choice.proposal().plan());
        return Attempt.of(prover, choice.entry().method(), Proof.planned(Check.of(choice.kind()), candidate, plan));
    }

    /**
     * Extends a planned policy to all states. A planner may have been shown only some of the states. In the others a
     * proposal keeps the baseline.
     */
    private Policy onAllStates(Policy planned) {
        if (problem.candidate() != null) {
            return problem.candidate();
        }
        Space space = problem.space();
        double[] own = planned.restrictedTo(space).probability();
        space.actingStates()
                .filter(x -> Arrays.stream(own, space.from(x), space.to(x)).sum() == 0)
                .forEach(x -> System.arraycopy(
                        problem.baseline().probability(),
                        space.from(x),
                        own,
                        space.from(x),
                        space.to(x) - space.from(x)));
        return new Policy(space, own);
    }

    /**
     * Returns a plan on the logger's cells, if any are found. Where nothing is known of propensities that vary, the
     * features or the time may show the logger's table.
     */
    private Optional<TestPlan> planOnCells(Choice choice) {
        Question order = prover.design().order();
        if ((choice.kind() != TestKind.STEPWISE && (choice.kind() != TestKind.PAIRED || !problem.isOneStep()))
                || order.logger().basis() != LoggerKnowledge.Basis.LEAST
                || order.logger().least() > 0
                || order.log().propensity() == null) {
            return Optional.empty();
        }
        HoldOut split = holdOut.splitFor(choice.kind());
        return CellLearner.proposals(split.partition().training(), input.columns())
                .filter(input::bearsOut)
                .findFirst()
                .map(cells -> {
                    Rehearsal rehearsal = Rehearsal.of(
                            input.training(
                                    split, cells, onAllStates(choice.entry().policy())),
                            progress);
                    return planners(split)
                            .apply(choice.kind())
                            .propose(
                                    rehearsal,
                                    requireNonNull(rehearsal.problem().candidate()),
                                    allocation.gainRisk())
                            .plan()
                            .withCells(cells);
                });
    }

    /**
     * Returns the planner for each kind of test. STEPWISE's planner also gets the features, but only those of the
     * training rows.
     */
    private Function<TestKind, Planner> planners(HoldOut split) {
        return kind -> kind != TestKind.STEPWISE
                ? Planner.of(kind)
                : new StepwisePlanner(
                        input.covariates()
                                .at(split.partition().training().rowSet().stream()
                                        .toArray()),
                        input.horizon());
    }

    /** Returns the planner of forecasts on {@link #wholeLog}. */
    Planner forecaster(TestKind kind) {
        return kind == TestKind.STEPWISE ? new StepwisePlanner(input.covariates(), input.horizon()) : Planner.of(kind);
    }

    Sample testRows(TestKind kind) {
        return holdOut.splitFor(kind).partition().test();
    }

    /** Returns the checks that a larger log could get in place of this one. */
    List<TestKind> kindsLike(TestKind kind) {
        return holdOut.kinds().stream()
                .filter(other -> other.assumesMarkov() == kind.assumesMarkov())
                .toList();
    }

    /** Returns the whole log as a rehearsal, for forecasts. No verdict may come from it. */
    Rehearsal wholeLog() {
        return Rehearsal.of(holdOut.hindsight(), progress);
    }

    /** Returns the most promising candidate on the whole log, which must then be checked on another. */
    Optional<Shortlist.Entry> bestOnWholeLog() {
        Rehearsal whole = Rehearsal.of(input.everyRow(), progress);

        return Shortlist.of(whole, SearchOptions.of(prover.design().hypothesis()))
                .best(whole, TestChooser.pickers(holdOut.kinds(), problem.isOneStep()), allocation.gainRisk())
                .map(Choice::entry)
                .map(entry -> new Shortlist.Entry(entry.method(), onAllStates(entry.policy()), entry.gain()));
    }

    double testShare(TestKind kind) {
        return holdOut.splitFor(kind).testShare();
    }
}
