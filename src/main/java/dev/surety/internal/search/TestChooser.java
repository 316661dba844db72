package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.PremiseScreen;
import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.method.Shortlist;
import dev.surety.engine.method.Shortlist.Choice;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.proof.FlowPlan;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.proof.TrainingRows;
import dev.surety.internal.question.Hypothesis;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Picks one candidate on the training part, and the tests that it gets. */
final class TestChooser {

    /** FLOW's share of the risk where its forecast cost is well under REPLAY's, and where the forecasts cannot tell them apart. */
    private static final double LIKELY_SHARE = 0.8;

    private static final double EVEN_SHARE = 0.4;

    /** The ratios of those costs at which the two cases end. */
    private static final double LIKELY_UP_TO = 0.45;

    private static final double EVEN_UP_TO = 1.5;

    /** A short part lacks many pairs, which makes FLOW's forecast several times too gloomy. */
    private static final double EARLY_EVEN_UP_TO = 6;

    /** A test is not in doubt if the gain covers its cost so many times. */
    private static final double SAFE_ROOM = 1.1;

    /** With fewer training episodes than this, the forecasts say nothing. */
    private static final int FEWEST_EPISODES = 30;

    /** Fewer training episodes lack the rare large weights, which flatters any check with weights. */
    private static final int FEWEST_AGAINST_MARKOV = 200;

    /** Forecasts of two costs are too rough to tell them apart above this ratio. */
    private static final double CLEARLY_LESS = 0.8;

    private final Hypothesis hypothesis;
    private final double risk;
    private final Progress progress;

    TestChooser(Hypothesis hypothesis, double risk, Progress progress) {
        this.hypothesis = hypothesis;
        this.risk = risk;
        this.progress = progress;
    }

    /**
     * Chooses one test, or FLOW and then REPLAY with shares of the risk. It chooses none if the training part suggests
     * no change to the baseline.
     */
    List<Choice> choose(TrainingRows training, List<TestKind> kinds, Function<TestKind, Planner> planners) {
        Rehearsal rehearsal = Rehearsal.of(training, progress);
        Shortlist shortlist = Shortlist.of(rehearsal, SearchOptions.of(hypothesis));
        progress.reached(TableSearch.PROPOSED);
        List<Choice> options =
                allowedByPremises(training, rehearsal, kinds, some -> options(shortlist, rehearsal, some, planners));
        Optional<Choice> flow =
                options.stream().filter(each -> each.kind() == TestKind.FLOW).findFirst();
        Optional<Choice> replay =
                options.stream().filter(each -> each.kind() == TestKind.REPLAY).findFirst();
        if (flow.isEmpty() || replay.isEmpty() || !options.get(0).kind().assumesMarkov()) {
            return options.stream().limit(1).toList();
        }
        double share = flowShare(rehearsal, flow.get(), replay.get().proposal().cost(), EVEN_UP_TO);
        return share == 0
                ? List.of(replay.get())
                : List.of(withShare(flow.get(), share), withShare(replay.get(), 1 - share));
    }

    /**
     * Chooses FLOW for an uploaded candidate, with its share of the risk, unless it gets none. REPLAY's own plan needs
     * a longer part, on which FLOW is tested, so the shares must be settled here.
     *
     * @param growth how many times these rows REPLAY will be planned on
     * @param ratio how many times those it will be tested on
     */
    Optional<Choice> chooseFlow(TrainingRows training, double growth, double ratio) {
        Rehearsal rehearsal = Rehearsal.of(training, progress);
        return Shortlist.of(rehearsal, SearchOptions.of(hypothesis))
                .best(rehearsal, List.of(TestKind.FLOW), risk)
                .flatMap(flow -> {
                    Planner.Proposal replay = Planner.of(TestKind.REPLAY)
                            .propose(
                                    rehearsal.grown(growth, ratio), flow.entry().policy(), risk);
                    double share = flowShare(rehearsal, flow, replay.cost(), EARLY_EVEN_UP_TO);
                    return share == 0 ? Optional.empty() : Optional.of(withShare(flow, share));
                });
    }

    /** Returns whether REPLAY is only a hedge beside this test, and need not run once that has passed. */
    static boolean isLikely(Choice choice) {
        FlowPlan plan = choice.proposal().plan().flow();
        return plan != null && plan.riskShare() >= LIKELY_SHARE;
    }

    static Choice withShare(Choice choice, double share) {
        return new Choice(choice.entry(), choice.kind(), choice.proposal().withShare(share));
    }

    private static double flowShare(Rehearsal rehearsal, Choice flow, double replayCost, double evenUpTo) {
        double cost = flow.proposal().cost();
        if (!(cost < rehearsal.problem().returnRange().width() / 2)) {
            return 0;
        }
        return cost < LIKELY_UP_TO * replayCost ? LIKELY_SHARE : cost < evenUpTo * replayCost ? EVEN_SHARE : 0;
    }

    /** Returns the options among the tests whose premises the training part does not speak against. */
    private List<Choice> allowedByPremises(
            TrainingRows training,
            Rehearsal rehearsal,
            List<TestKind> kinds,
            Function<List<TestKind>, List<Choice>> options) {
        List<TestKind> markov = kinds.stream().filter(TestKind::assumesMarkov).toList();
        List<TestKind> weighted =
                kinds.stream().filter(kind -> !kind.assumesMarkov()).toList();
        if (markov.isEmpty() || weighted.isEmpty()) {
            return options.apply(kinds);
        }
        Problem known = training.problem();
        PremiseScreen screen = new PremiseScreen(known, hypothesis.logging(), training.ordering(), progress);
        if (!hypothesis.question().unwaived(screen.againstMarkov()).isEmpty()) {
            return options.apply(weighted);
        }
        if (screen.ofPropensities(requireNonNullElse(known.candidate(), known.baseline()), row -> true)
                .isPresent()) {
            return options.apply(markov);
        }
        // A logger that knew more than the state, or that changed, may yet give a finding on the whole log.
        Log log = requireNonNull(known.log());
        boolean suspect = training.ordering() == Ordering.BY_TIME
                || !log.rowsOfHighPropensity().isEmpty();
        List<Choice> safer = suspect ? options.apply(weighted) : List.of();
        return !safer.isEmpty()
                        && (log.isOneStep()
                                || safer.get(0).predictedBound()
                                        > hypothesis.goal().marginGiven(side -> rehearsal.value(known.baseline())))
                ? safer
                : options.apply(kinds);
    }

    /**
     * Returns each test of one candidate, the cheapest first. The tests that usually win pick the candidate, since
     * forecasts take time.
     */
    private List<Choice> options(
            Shortlist shortlist, Rehearsal rehearsal, List<TestKind> kinds, Function<TestKind, Planner> planners) {
        List<Choice> options =
                shortlist.best(rehearsal, pickers(kinds, rehearsal.training().isOneStep()), risk).stream()
                        .flatMap(best -> kinds.stream()
                                .map(kind -> kind == best.kind()
                                        ? best
                                        : new Choice(
                                                best.entry(),
                                                kind,
                                                planners.apply(kind)
                                                        .propose(
                                                                rehearsal,
                                                                best.entry().policy(),
                                                                risk))))
                        .sorted(Comparator.comparingDouble(
                                choice -> choice.proposal().cost()))
                        .toList();
        boolean needless = options.size() > 1
                && options.get(0).kind() == TestKind.STEPWISE
                && !replaces(options.get(0), options.subList(1, options.size()), rehearsal);
        return needless ? options.subList(1, options.size()) : options;
    }

    /**
     * Returns whether STEPWISE competes on its cost alone. A request without a horizon may have been asked of a release that
     * lacked STEPWISE, and another test of it spends its risk again. Forecasts for such a request cannot count on STEPWISE.
     */
    static boolean mayAlwaysPickStepwise(Hypothesis hypothesis) {
        return hypothesis.question().dynamics().horizon() != null;
    }

    /**
     * Returns whether STEPWISE replaces the best other test. Without a horizon, it does so only where that test is in
     * doubt, and clearly costs more.
     */
    private boolean replaces(Choice stepwise, List<Choice> others, Rehearsal rehearsal) {
        Choice other = others.get(0);
        boolean markov = others.stream().anyMatch(each -> each.kind().assumesMarkov());
        double margin = hypothesis
                .goal()
                .marginGiven(side -> rehearsal.value(rehearsal.problem().baseline()));
        return mayAlwaysPickStepwise(hypothesis)
                || (rehearsal.tally().episodes() >= (markov ? FEWEST_AGAINST_MARKOV : FEWEST_EPISODES)
                        && other.entry().gain() - SAFE_ROOM * other.proposal().cost() <= margin
                        && stepwise.proposal().cost()
                                < CLEARLY_LESS * other.proposal().cost());
    }

    /** Returns the tests whose forecasts pick a candidate. STEPWISE's would take a regression for each, so another stands in. */
    static List<TestKind> pickers(List<TestKind> kinds, boolean oneStep) {
        List<TestKind> quick =
                kinds.stream().filter(kind -> kind != TestKind.STEPWISE).toList();
        List<TestKind> usual =
                quick.stream().filter(kind -> kind.refits() == oneStep).toList();
        return !usual.isEmpty() ? usual : quick.isEmpty() ? List.of(TestKind.IMPORTANCE_SAMPLING) : quick;
    }
}
