package dev.surety.internal.question;

import dev.surety.engine.Assumption;
import dev.surety.engine.mdp.Figures;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.question.LogFacts.Trait;
import dev.surety.table.Findings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a certificate rests on because of how its log was read and its policies were given. */
final class ReadingPremises {
    private ReadingPremises() {}

    static List<Assumption> of(Question question, LogFacts facts, Policies policies, LoadedLog rows) {
        Logger logger = question.logger();
        List<Assumption> all = new ArrayList<>();
        if (question.dynamics().horizon() != null) {
            all.add(Premise.HORIZON.stated(Figures.count(question.dynamics().horizon())));
        }
        if (question.family().isComparison()) {
            all.add(Premise.ONE_OF_A_COMPARISON.stated(
                    Figures.count(question.family().digests().size())));
        }
        if (facts.has(Trait.STATELESS)) {
            all.add(Premise.NO_STATE.stated());
        }
        if (!rows.extras().features().isEmpty()) {
            all.add(Premise.FEATURES_BEFORE_ACTION.stated());
        }
        String filter = facts.parameters().get("where");
        if (facts.has(Trait.FILTERED_BY_OUTCOME)) {
            all.add(Premise.FILTERED_BY_OUTCOME.stated(String.valueOf(filter)));
        } else if (filter != null) {
            all.add(Premise.FILTERED.stated(filter));
        }
        String window = facts.parameters().get("outcomeWindow");
        if (window != null) {
            all.add(Premise.OUTCOME_WINDOW.stated(window));
        }
        String mixed = facts.parameters().get("mixedUnits");
        if (mixed != null) {
            all.add((mixed.equals("DROP") ? Premise.MIXED_UNITS_DROPPED : Premise.MIXED_UNITS_FIRST).stated());
        }
        if (facts.hasStateNa(rows)) {
            all.add(Premise.NA_IS_A_STATE.stated());
        }
        if (logger instanceof Logger.EvenSplit) {
            all.add(Premise.EVEN_SPLIT.stated());
        }
        List<@Nullable PolicyDefinition> used =
                new ArrayList<>(Arrays.asList(policies.candidate(), policies.baseline()));
        Logger rest = logger;
        if (logger instanceof Logger.Scored scored) {
            all.add(Premise.LOGGED_BY_MODEL.stated(scored.role().noun()));
            used.add(scored.model());
            rest = scored.rest();
        }
        used.add(rest instanceof Logger.Known known ? known.policy() : null);
        used.stream()
                .flatMap(policy -> policy instanceof ExternalPolicy model ? Stream.of(model) : Stream.empty())
                .distinct()
                .forEach(model -> all.add(Premise.SCORES_FROM_ARTIFACT.stated(
                        Findings.quote(model.column()),
                        model.givesProbability() ? "the probabilities" : "the choices",
                        model.artifactSha256())));
        return all;
    }
}
