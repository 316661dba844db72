package dev.surety.issuing;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.TrialEvidence;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.Certificate;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.CountedRows;
import dev.surety.internal.canonical.PolicyKind;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.kernel.EvidenceVersion;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.internal.question.Premise;
import dev.surety.internal.report.CertificationResult;
import dev.surety.policy.PolicyStore;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Picks the evidence version under which a result is signed. The oldest that will do keeps older verifiers working. */
@Component
class EvidenceVersions {
    // The second release's verifier knows none of these.
    private static final Set<Premise> LATER_PREMISES = EnumSet.of(
            Premise.MIXED_UNITS_FIRST, Premise.MIXED_UNITS_DROPPED, Premise.NA_IS_A_STATE, Premise.COVARIATES);
    private static final Set<FindingCode> LATER_FINDINGS =
            EnumSet.of(FindingCode.OUTCOMES_PENDING, FindingCode.CARRY_OVER);
    private static final Set<String> LATER_FORMATS = Set.of("dataset-csv/3");

    private final DatasetStore datasets;
    private final PolicyStore policies;

    EvidenceVersions(DatasetStore datasets, PolicyStore policies) {
        this.datasets = datasets;
        this.policies = policies;
    }

    EvidenceVersion oldestFor(CertificationInputs inputs, CertificationResult joint) {
        Certificate result = joint.certificate();
        TrialEvidence trial = inputs.trial();
        List<StoredDataset> logs = trial != null
                ? trial.batches().stream()
                        .map(batch -> datasets.get(batch.datasetId()))
                        .toList()
                : inputs.data() instanceof StoredDataset dataset ? List.of(dataset) : List.of();
        boolean later = namesAnythingLater(inputs.request())
                || result.findings().stream().anyMatch(finding -> LATER_FINDINGS.contains(finding.code()))
                || result.assumptions().stream().anyMatch(premise -> Premise.isAny(premise, LATER_PREMISES))
                || readsHistory(inputs, joint.made())
                || (trial != null
                        && logs.stream()
                                .anyMatch(log -> log.transitions() > Math.max(log.rows(), CountedRows.MOST_ROWS)))
                || logs.stream().map(datasets::storedFormat).anyMatch(LATER_FORMATS::contains);
        return Stream.concat(Stream.of(result.loss().witness()), joint.witnesses().stream())
                .map(witness -> EvidenceVersion.of(witness.plan()))
                .reduce(
                        later ? EvidenceVersion.STRICT : EvidenceVersion.PLANNED,
                        BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    /**
     * Returns whether the request names anything that only a later evidence version knows. The request is signed too,
     * so a word in it counts even if it had no effect.
     */
    private static boolean namesAnythingLater(CertificationRequest request) {
        return !request.returnKind().isWholeEpisode()
                || request.rolloutShare() != null
                || request.check() == Check.STEPWISE
                || request.method() == Method.APPROXIMATE_REGRET
                || Stream.ofNullable(request.waive()).flatMap(List::stream).anyMatch(LATER_FINDINGS::contains);
    }

    private boolean readsHistory(CertificationInputs inputs, CertificationResult.@Nullable Made made) {
        if (!(inputs.data() instanceof StoredDataset dataset)) {
            return false;
        }
        Stream<Expression> ofRules = Stream.of(inputs.baseline(), inputs.candidate(), inputs.logger())
                .filter(policy -> policy != null && policy.kind() == PolicyKind.RULES)
                .flatMap(policy -> ((Rules) policies.load(requireNonNull(policy))).conditions().stream());
        Stream<Expression> ofLearned =
                made != null && made.policy() instanceof Rules rules ? rules.conditions().stream() : Stream.empty();
        Stream<Expression> ofSegments = Stream.ofNullable(inputs.request().guardrails())
                .flatMap(List::stream)
                .flatMap(guardrail -> Stream.ofNullable(guardrail.where()))
                .map(Expression::parse);
        return Stream.of(ofRules, ofLearned, ofSegments)
                .flatMap(Function.identity())
                .anyMatch(when -> Vocabulary.readsHistory(when, dataset.shape().features(), dataset.parameters()));
    }
}
