package dev.surety.internal.search;

import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.kernel.TestDesign;
import dev.surety.internal.learn.Caps;
import dev.surety.internal.learn.EpisodeRuleLearner;
import dev.surety.internal.question.EvaluatedLog;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Study;
import java.util.Optional;

/** Learns rules for repeated decisions on a study's training part, and gives them the highest cap that promises to pass. */
final class CappedRuleMaker {
    /** The caps that are tried after 1. The last stands for none. */
    private static final int[] HIGHER_CAPS = {2, 4, Integer.MAX_VALUE};

    private final Study study;
    private final EvaluatedLog training;
    private final Progress progress;
    private final PolicyDefinition baseline;
    private final Caps caps;

    CappedRuleMaker(Study study, EvaluatedLog training, Progress progress) {
        this.study = study;
        this.training = training;
        this.progress = progress;
        this.baseline = study.policies().baseline();
        this.caps = new Caps(baseline);
    }

    /** Returns the baseline if no rule looks better. */
    PolicyDefinition make(double[] outcome, double[] propensity, int mostRules) {

        Rules learned = new EpisodeRuleLearner(
                        training.rows(),
                        study.vocabulary(),
                        propensity,
                        training.ofBaseline(),
                        study.question().dynamics().ahead(),
                        progress)
                .learn(outcome, mostRules);
        Optional<Rules> once = caps.capped(learned, 1);
        if (once.isEmpty()) {
            return baseline;
        }
        Rules best = once.get();
        double most = rehearsed(best);
        for (int i = 0; i < HIGHER_CAPS.length && most > Double.NEGATIVE_INFINITY; i++) {
            Rules bolder = HIGHER_CAPS[i] == Integer.MAX_VALUE
                    ? learned
                    : caps.capped(learned, HIGHER_CAPS[i]).orElse(best);
            double bound = rehearsed(bolder);
            if (!(bound > most)) {
                break;
            }
            best = bolder;
            most = bound;
        }
        return best.over(baseline);
    }

    /** Returns the bound that some rules get on the training part, or negative infinity if it does not pass. */
    private double rehearsed(Rules rules) {
        Hypothesis reward = study.rewardHypothesis(rules, training, CandidateMaker.REHEARSED_SHARE);
        Prover prover = new Prover(TestDesign.of(reward), progress);
        FindingSearch findings = new FindingSearch(reward, prover.design().order(), 1, progress);
        return prover.design().hasNoPlan()
                ? Double.NEGATIVE_INFINITY
                : new HeldOutSearch(prover, progress)
                        .attempt(findings)
                        .filter(attempt -> attempt.bound().holds())
                        .map(Attempt::improvement)
                        .orElse(Double.NEGATIVE_INFINITY);
    }
}
