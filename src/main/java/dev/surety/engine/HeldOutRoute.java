package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.check.Split;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.method.Method;
import dev.surety.engine.witness.Witness;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Picks one candidate and one check on a first part of the log, and tests them on the rest. */
final class HeldOutRoute {

    private static final double TO_PROPOSE = 0.3;
    private static final double TO_PLAN = 0.2;

    private final Problem problem;
    private final Settings settings;
    private final Rehearsal.Terms terms;
    private final double fraction;
    private final Split split;
    private final List<Check> checks;

    /** @param eligible the checks to choose from, at least one */
    HeldOutRoute(Problem problem, Settings settings, Provenance provenance, List<Check> eligible) {
        this.problem = problem;
        this.settings = settings;
        this.terms = new Rehearsal.Terms(settings.logging(), settings.baselineReturn(), provenance.digest());
        boolean replays = eligible.stream().anyMatch(check -> check.heldOut().replays());
        this.fraction = problem.candidate() == null ? TO_PROPOSE : replays ? TO_PLAN : 0;
        this.split = Split.of(requireNonNull(problem.log()), provenance.digest(), fraction, replays);
        this.checks = eligible.stream()
                .filter(check -> split.byEpisodes() || check.heldOut().replays())
                .toList();
    }

    /** The held-out checks that the request allows. Refuses one that was asked for by name and cannot work. */
    static List<Check> eligible(Problem problem, Settings settings, Provenance provenance) {
        Check asked = settings.check();
        if (asked.isHeldOut()) {
            obstacle(problem, settings, provenance, asked).ifPresent(why -> {
                throw new Refusal("check", asked + " cannot be used: " + why + ". WORST_CASE always can.");
            });
            return List.of(asked);
        }
        return Arrays.stream(Check.values())
                .filter(check -> asked == Check.AUTO
                        && check.isHeldOut()
                        && !check.heldOut().isAsymptotic()
                        && obstacle(problem, settings, provenance, check).isEmpty())
                .toList();
    }

    /** Empty if the training part suggests no change to the baseline. */
    Optional<Attempt> attempt(double risk, Progress progress) {
        Rehearsal rehearsal = rehearsal(progress);
        Shortlist shortlist = Shortlist.of(rehearsal, settings);
        progress.reached(0.4);
        return shortlist
                .best(rehearsal, checks, risk)
                .map(choice -> new Attempt(
                        choice.entry().method(),
                        choice.check(),
                        Candidate.of(choice.entry().policy()),
                        choice.plan().test().apply(split.test()),
                        new Witness(Map.of())));
    }

    /** Runs a test again, without any method. */
    Bounds repeat(Check check, Policy candidate, double risk) {
        return check.heldOut()
                .plan(rehearsal(Progress.NONE), candidate, risk)
                .test()
                .apply(split.test());
    }

    /** The whole log as knowledge, for forecasts. No verdict may come from it. */
    Rehearsal hindsight(Progress progress) {
        return Rehearsal.of(problem, split.whole(), 1 - fraction, terms, progress);
    }

    double testShare() {
        return 1 - fraction;
    }

    List<Check> checks() {
        return checks;
    }

    RiskCharge charge(Attempt attempt, double risk) {
        Transitions initial = problem.initial();
        Fingerprint key = new Fingerprint()
                .add("test " + attempt.check() + " " + (settings.baselineReturn() == null))
                .add(
                        risk,
                        split.training().size(),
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

    private Rehearsal rehearsal(Progress progress) {
        return Rehearsal.of(problem, split.training(), split.ratio(), terms, progress);
    }

    static Optional<String> obstacle(Problem problem, Settings settings, Provenance provenance, Check check) {
        if (provenance.baselineFromLog() && !check.heldOut().assumesMarkov()) {
            return Optional.of("the baseline was made from this log's frequencies, which inflates its weights");
        }
        if (problem.candidate() != null && settings.candidateSawData()) {
            return Optional.of("the candidate may have seen this data (set candidateSawData: false if it has not)");
        }
        if (settings.method() == Method.AUGMENTED_ROBUST) {
            return Optional.of("it cannot run a policy with a shadow state");
        }
        return Split.obstacle(problem, settings.logging())
                .or(() -> check.heldOut().obstacle(problem, settings.logging()));
    }
}
