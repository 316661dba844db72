package dev.surety.engine;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Check;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.scored.ScoredProof;
import dev.surety.engine.scored.Scores;

/** What {@link ScoredProof} gives under a request's risk and margin. */
record ScoredCheck(Check check, Bounds bounds, double margin) {
    static ScoredCheck of(Question question, Settings settings, RiskAllocation allocation, Scores scores) {
        boolean paired = question.problem().isOneStep() && allocation.heldOut().contains(TestKind.PAIRED);
        TestKind kind = paired ? TestKind.PAIRED : TestKind.IMPORTANCE_SAMPLING;
        ScoredProof proof = new ScoredProof(question, scores, kind);
        return new ScoredCheck(
                Check.of(kind),
                Bounds.of(proof.bounds(allocation.gainRisk())),
                settings.marginGiven(side -> proof.baseline(side, allocation.marginRisk())));
    }
}
