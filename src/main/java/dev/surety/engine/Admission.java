package dev.surety.engine;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UntriedActions;
import java.util.Arrays;

/** Refuses settings that contradict each other or the data. */
final class Admission {

    private Admission() {}

    static void admit(Problem problem, Settings settings) {
        Estimate.admit(problem, settings.uncertainty());
        UntriedActions.admit(problem);
        if (problem.candidate() != null && settings.method() != Method.AUTO) {
            throw new Refusal(
                    "method", "A method proposes a policy, and candidatePolicyId supplies one. Give only one of them.");
        }
        settings.method().admit(problem);
        Double baselineReturn = settings.baselineReturn();
        boolean rangeDeclared =
                problem.declared().rewardRange() != null || problem.declared().returnRange() != null;
        if (baselineReturn != null && rangeDeclared && !problem.returnRange().contains(baselineReturn)) {
            throw new Refusal(
                    "baselineReturn",
                    "%s lies outside %s, where the declared ranges put every return."
                            .formatted(Figures.full(baselineReturn), problem.returnRange()));
        }
        Log log = problem.log();
        if (log != null && settings.logging().byBaseline()) {
            Arrays.stream(log.pair())
                    .filter(pair -> problem.baseline().of(pair) == 0)
                    .findFirst()
                    .ifPresent(pair -> {
                        throw new Refusal(
                                "loggedByBaseline",
                                "The log takes action \"%s\" in state \"%s\", which the baseline never does."
                                        .formatted(
                                                problem.space().actionName(pair),
                                                problem.space()
                                                        .states()
                                                        .get(problem.space().stateOfPairs()[pair])));
                    });
        }
    }
}
