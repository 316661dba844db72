package dev.surety.issuing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.surety.certification.ArmFigures;
import dev.surety.certification.CertificateBody;
import dev.surety.certification.CertificateBody.Effort;
import dev.surety.certification.CertificateBody.Help;
import dev.surety.certification.CertificateBody.LowerBound;
import dev.surety.certification.CertificateBody.Premise;
import dev.surety.certification.CertificateBody.Shadow;
import dev.surety.certification.CertificateBody.Split;
import dev.surety.certification.CertificateBody.UpperBound;
import dev.surety.certification.GuardrailResult;
import dev.surety.certification.Interval;
import dev.surety.certification.Per;
import dev.surety.dataset.FindingBody;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.Advice;
import dev.surety.engine.Certificate;
import dev.surety.engine.Guarantee;
import dev.surety.engine.Verdict;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.RiskSplit;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.report.CertificationResult;
import dev.surety.model.StoredModel;
import dev.surety.policy.StoredPolicy;
import dev.surety.table.Findings;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link CertificateBody} by name, so that two values of one type cannot change places. Each component of the
 * body has a final field of the same name here, which the compiler will not let the constructor forget.
 */
final class CertificateBodyBuilder {

    final Verdict verdict;
    final String reason;
    final @Nullable Method method;
    final Check check;
    final double confidence;
    final Guarantee guarantee;
    final @Nullable Double discount;
    final @Nullable Integer horizon;
    final @Nullable Boolean eachDecision;
    final @Nullable Per per;
    final @Nullable Double upperBound;
    final @Nullable Boolean provedWorse;
    final @Nullable String standard;
    final @Nullable Instant dataUntil;
    final List<GuardrailResult> guardrails;
    final LowerBound improvement;
    final @Nullable Double relativeImprovement;
    final @Nullable Double shareAffected;
    final @Nullable Double margin;
    final LowerBound candidateReturn;
    final UpperBound baselineReturn;
    final @Nullable ArmFigures candidateObserved;
    final @Nullable ArmFigures baselineObserved;
    final @Nullable String candidateName;
    final @Nullable String baselineName;
    final @Nullable List<String> comparedSha256;
    final double lossBound;
    final @Nullable Double closedFormLossBound;
    final String policyId;
    final String policySha256;
    final String candidatePolicyId;
    final String candidateSha256;
    final String baselineSha256;
    final @Nullable String loggerSha256;
    final String inputSha256;
    final @Nullable String trialId;
    final @Nullable Map<String, String> inputParameters;
    final @Nullable String artifactSha256;
    final List<Premise> assumptions;
    final Interval rewardRange;
    final Interval returnRange;
    final double riskSpent;
    final @Nullable Help advice;
    final List<FindingBody> findings;
    final List<String> warnings;
    final @Nullable Split riskSplit;
    final @Nullable Shadow shadow;
    final @Nullable Double shadowReturn;
    final Effort solver;

    CertificateBodyBuilder(
            CertificationResult joint,
            CertificationInputs inputs,
            StoredPolicy candidate,
            @Nullable StoredModel shadowModel,
            double riskSpent,
            PolicyNames names) {
        Certificate result = joint.certificate();
        Problem problem = joint.problem();
        discount = inputs.request().discount();
        horizon = inputs.request().horizon();
        eachDecision = inputs.request().eachDecision();
        per = inputs.request().per();
        upperBound = joint.draft().estimated().upperBound();
        provedWorse = upperBound == null ? null : joint.draft().estimated().provedWorse();
        standard = inputs.request().standard();
        dataUntil = inputs.trial() != null
                ? inputs.trial().dataUntil()
                : inputs.data() instanceof StoredDataset dated ? dated.shape().dataUntil() : null;
        guardrails = GuardrailResult.of(inputs.request(), joint.guardrails(), joint::observed);
        verdict = result.verdict();

        method = joint.made() != null ? joint.made().method() : result.method();
        check = result.check();
        confidence = requireNonNull(inputs.request().confidence());
        guarantee = result.guarantee();

        improvement =
                new LowerBound(result.bounds().improvement(), result.estimates().gain());
        relativeImprovement = result.estimates().relativeGain();
        shareAffected = joint.shareAffected();
        double applied = result.metrics().get(0).margin();
        margin = inputs.request().relativeMargin() != null && Double.isFinite(applied) ? applied : null;
        candidateReturn =
                new LowerBound(result.bounds().candidate(), result.estimates().candidate());
        baselineReturn =
                new UpperBound(result.bounds().baseline(), result.estimates().baseline());
        candidateObserved = ArmFigures.of(joint.observed(0).candidate());
        baselineObserved = ArmFigures.of(joint.observed(0).baseline());
        candidateName = names.of(candidate);
        baselineName = names.of(inputs.baseline());
        comparedSha256 = inputs.family().isComparison() ? inputs.family().digests() : null;
        lossBound = result.loss().bound();
        closedFormLossBound = result.loss().closedForm();

        StoredPolicy certified = verdict.accepts() ? candidate : inputs.baseline();
        policyId = certified.id().toString();
        policySha256 = certified.sha256();
        candidatePolicyId = candidate.id().toString();
        candidateSha256 = candidate.sha256();
        baselineSha256 = inputs.baseline().sha256();
        loggerSha256 = inputs.logger() == null ? null : inputs.logger().sha256();
        inputSha256 = inputs.inputSha256();
        trialId = inputs.trial() == null ? null : inputs.trial().trialId();
        inputParameters = parametersOf(inputs);
        reason = (verdict.accepts() ? CertificateBody.scoped(result.reason(), inputParameters) : result.reason())
                + pickedArm(inputs, candidate, names);
        artifactSha256 = candidate.artifactSha256();

        assumptions = result.assumptions().stream()
                .map(premise -> new Premise(premise.code(), premise.text()))
                .toList();
        rewardRange = Interval.of(joint.draft().rewardRange());
        returnRange = Interval.of(problem.returnRange());
        this.riskSpent = riskSpent;
        RiskSplit split = result.split();
        riskSplit = split == null ? null : new Split(split.risk(), split.rows(), split.intervals(), split.each());

        advice = result.advice() == null ? null : helpOf(result.advice(), joint.capped(), joint.rollout());
        findings = result.findings().stream().map(FindingBody::of).toList();
        warnings = result.warnings();
        shadow = shadowModel == null ? null : shadowOf(result, shadowModel);
        shadowReturn = result.candidate().shadowReturn();
        Certificate.Effort effort = result.effort();
        solver = new Effort(effort.iterations(), effort.residual(), effort.seconds());
    }

    CertificateBody build() {
        RecordComponent[] components = CertificateBody.class.getRecordComponents();
        Class<?>[] types = new Class<?>[components.length];
        Object[] values = new Object[components.length];
        try {
            for (int i = 0; i < components.length; i++) {
                types[i] = components[i].getType();
                values[i] = getClass().getDeclaredField(components[i].getName()).get(this);
            }
            return CertificateBody.class.getDeclaredConstructor(types).newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Each component of CertificateBody needs a field in its builder", e);
        }
    }

    private static @Nullable Map<String, String> parametersOf(CertificationInputs inputs) {
        return inputs.data() instanceof StoredDataset dataset
                        && !dataset.parameters().isEmpty()
                ? dataset.parameters()
                : null;
    }

    /** Returns a sentence that names the arm if the service picked one, since the request then does not. */
    private static String pickedArm(CertificationInputs inputs, StoredPolicy candidate, PolicyNames names) {
        return inputs.candidate() != null
                        || candidate.sha256().equals(inputs.baseline().sha256())
                ? ""
                : names.actionOf(candidate)
                        .map(action -> " The new policy gives everyone " + Findings.quote(action) + ".")
                        .orElse("");
    }

    private static Help helpOf(Advice advice, @Nullable Rules capped, CertificationResult.@Nullable Rollout rollout) {
        return new Help(
                advice.summary(),
                advice.estimatedGain(),
                advice.dataFactor(),
                advice.transitionsNeeded(),
                advice.lacking().stream()
                        .map(gap -> new CertificateBody.Gap(gap.state(), gap.action(), gap.visits(), gap.share()))
                        .toList(),
                capped == null ? null : fileOf(capped),
                rollout == null
                        ? null
                        : new CertificateBody.Rollout(rollout.share(), rollout.episodes(), rollout.gain()));
    }

    private static String fileOf(Rules rules) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        rules.writeCanonical(file);
        return file.toString(UTF_8);
    }

    private static Shadow shadowOf(Certificate result, StoredModel model) {
        ShadowPolicy policy = requireNonNull(result.candidate().shadow()).policy();
        return new Shadow(model.id().toString(), model.sha256(), policy.startByLabel());
    }
}
