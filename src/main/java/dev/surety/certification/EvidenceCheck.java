package dev.surety.certification;

import static dev.surety.internal.archive.UnsoundEvidenceException.require;
import static java.util.Objects.requireNonNullElse;

import dev.surety.dataset.FindingBody;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.witness.Witness;
import dev.surety.internal.archive.EvidenceFormat;
import dev.surety.internal.archive.EvidenceReader;
import dev.surety.internal.archive.GuardrailsFormat;
import dev.surety.internal.archive.PlanFormat;
import dev.surety.internal.archive.UnsoundEvidenceException;
import dev.surety.internal.archive.WitnessFormat;
import dev.surety.internal.canonical.CanonicalLog;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.ModelTable;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.EvidenceVersion;
import dev.surety.internal.kernel.Kernel;
import dev.surety.internal.kernel.RunningTrial;
import dev.surety.internal.kernel.TrialBatch;
import dev.surety.internal.kernel.TrialSchedule;
import dev.surety.internal.message.NewerReleaseException;
import dev.surety.internal.question.Family;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.LogFacts;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Premise;
import dev.surety.internal.question.Question;
import dev.surety.internal.question.Study;
import dev.surety.internal.verify.Reproved;
import dev.surety.table.Findings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds an archive against its signed claim. It rebuilds the question and its hypotheses, has the kernel run the stored
 * proofs, and compares what comes out with what was signed.
 */
final class EvidenceCheck {
    /** A schedule that doubles from 1,000 rows has no look past this one. */
    private static final int LAST_LOOK = 52;

    private final EvidenceReader evidence;
    private final CertificateBody certificate;
    private final Claim.Context context;
    private final CertificationRequest request;
    private final Set<Premise> premises;
    private final EvidenceVersion version;
    private final Family family;

    EvidenceCheck(EvidenceReader evidence, Claim claim) {
        this.evidence = evidence;
        this.version = claim.version();
        this.family = claim.family();
        this.certificate = claim.certificate();
        this.context = claim.context();
        this.request = context.request();
        this.premises = certificate.assumptions().stream()
                .map(each -> Premise.of(each.code())
                        .orElseThrow(() -> new NewerReleaseException("the premise " + Findings.quote(each.code()))))
                .collect(Collectors.toSet());
    }

    /** Returns normally only if the kernel accepts, with the signed figures. */
    void run() {
        requireDigests();
        require(certificate.verdict().accepts(), Claim.SIGNED_REJECT);
        require(
                certificate.policySha256().equals(certificate.candidateSha256()),
                "The certified policy is not the candidate.");
        PolicyDefinition candidate = evidence.read(EvidenceFormat.CANDIDATE, PolicyDefinition::loadAny);
        require(
                Objects.equals(
                        certificate.artifactSha256(),
                        candidate instanceof ExternalPolicy external ? external.artifactSha256() : null),
                "The certificate names another artifact than its candidate does.");
        Policies policies = new Policies(
                evidence.read(EvidenceFormat.BASELINE, PolicyDefinition::loadAny),
                request.candidatePolicyId() == null ? null : candidate);
        Question question = Questions.of(
                        request,
                        policies,
                        request.loggingPolicyId() == null
                                ? null
                                : evidence.read(EvidenceFormat.LOGGER, PolicyDefinition::loadAny),
                        (context.trial() != null || request.datasetId() != null)
                                && evidence.read(
                                        context.trial() == null ? EvidenceFormat.INPUT : EvidenceFormat.batch(0),
                                        CanonicalLog::hasArms))
                .withFamily(family);
        require(
                certificate.guardrails().size() == question.guardrails().size(),
                "The certificate does not have the request's guardrails.");
        Decision decision = decide(question, policies, candidate);
        requireAccept(decision);
        require(
                certificate.confidence() == question.confidence() && certificate.guarantee() == decision.guarantee(),
                "The confidence or the guarantee is not that of the check.");
    }

    private void requireDigests() {
        TrialEvidence trial = context.trial();
        if (trial == null) {
            evidence.requireDigest(EvidenceFormat.INPUT, certificate.inputSha256());
        } else {
            require(
                    !trial.batches().isEmpty() && trial.inputSha256().equals(certificate.inputSha256()),
                    "The certificate's input is not the trial's batches.");
            for (int place = 0; place < trial.batches().size(); place++) {
                evidence.requireDigest(
                        EvidenceFormat.batch(place), trial.batches().get(place).sha256());
            }
        }
        evidence.requireDigest(EvidenceFormat.BASELINE, certificate.baselineSha256());
        evidence.requireDigest(EvidenceFormat.CANDIDATE, certificate.candidateSha256());
        evidence.requireDigest(EvidenceFormat.WITNESS, context.witnessSha256());
        if (context.planSha256() != null) {
            evidence.requireDigest(EvidenceFormat.PLAN, context.planSha256());
        }
        if (request.loggingPolicyId() != null) {
            evidence.requireDigest(EvidenceFormat.LOGGER, certificate.loggerSha256());
        }
    }

    private Decision decide(Question question, Policies policies, PolicyDefinition candidate) {
        TrialEvidence trial = context.trial();
        if (trial != null) {
            require(policies.candidate() != null, "A trial's request must name its candidate.");
            Integer place = trial.scheduled();
            if (place == null) {
                return replay(trial, question, policies);
            }
            require(place >= 0 && place <= LAST_LOOK, "The trial's schedule has no such look.");
            TrialBatch first = batch(trial, 0, question, policies);
            List<LoadedLog> all = IntStream.range(0, trial.batches().size())
                    .mapToObj(each -> rows(trial, each))
                    .toList();
            Study look =
                    TrialSchedule.look(first, first.firstState().with(facts().findings()), all, place, Progress.NONE);
            return reprove(look.question(), look.hypotheses(), candidate);
        } else if (request.datasetId() == null) {
            Model model = evidence.read(EvidenceFormat.INPUT, ModelTable::load);
            return reprove(
                    question, List.of(Hypothesis.ofModel(question, model, rewards(), policies, facts())), candidate);
        }
        LoadedLog rows = evidence.read(EvidenceFormat.INPUT, in -> CanonicalLog.loadWhole(in, context.inputRows()));
        Study study = Study.of(question, policies, rows, facts(), Progress.NONE);
        return reprove(
                question, study.origin().isMadeFirst() ? study.hypotheses(candidate) : study.hypotheses(), candidate);
    }

    /** Runs the stored proof of each goal. */
    private Decision reprove(Question question, List<Hypothesis> hypotheses, PolicyDefinition candidate) {
        Hypothesis reward = hypotheses.get(0);
        require(
                candidate instanceof PolicyTable
                        || reward.problem().candidate() != null
                        || certificate.candidateSha256().equals(certificate.baselineSha256()),
                "The proposed policy is not the one that was checked.");
        Witness witness = evidence.read(EvidenceFormat.WITNESS, WitnessFormat::read);
        if (context.planSha256() != null) {
            witness = witness.withPlan(evidence.read(EvidenceFormat.PLAN, PlanFormat::read));
        }
        Reproved again = Reproved.of(
                reward, certificate.check(), tableOf(candidate, reward), certificate.shadow() != null, witness);
        requireShadow(again.candidate().shadowPolicy());
        SignedFigures.requireReward(certificate, again.bound(), again.loss(), reward.problem());
        List<Bound> bounds = new ArrayList<>(List.of(again.bound()));
        List<Witness> witnesses = guardrailWitnesses();
        require(
                Stream.concat(Stream.of(witness), witnesses.stream())
                        .allMatch(each -> version.isAtLeast(EvidenceVersion.of(each.plan()))),
                "A plan needs a later version than the statement has.");
        for (int i = 0; i < witnesses.size(); i++) {
            Hypothesis guardrail = hypotheses.get(i + 1);
            GuardrailResult signed = certificate.guardrails().get(i);
            Bound bound = Reproved.of(guardrail, signed.check(), tableOf(candidate, guardrail), false, witnesses.get(i))
                    .bound();
            SignedFigures.requireGuardrail(signed, bound, guardrail.problem());
            bounds.add(bound);
        }
        return Kernel.decide(question, bounds);
    }

    /** Takes the batches of a trial that was looked at after every one through it again. No finding is sought again. */
    private Decision replay(TrialEvidence trial, Question question, Policies policies) {
        TrialBatch batch = batch(trial, 0, question, policies);
        RunningTrial.Step step =
                RunningTrial.step(batch, batch.firstState().with(facts().findings()), test -> List.of(), Progress.NONE);
        for (int place = 1; place < trial.batches().size(); place++) {
            batch = batch(trial, place, question, policies);
            step = RunningTrial.step(batch, step.state(), test -> List.of(), Progress.NONE);
        }
        RunningTrial.Look accepted = step.accepted();
        if (accepted == null) {
            throw new UnsoundEvidenceException("The batches do not end in an ACCEPT.");
        }
        Problem problem = batch.reward().hypothesis().problem();
        SignedFigures.requireReward(
                certificate,
                accepted.outcomes().get(0).bound(),
                new Loss(problem.returnRange().width(), null, new Witness(Map.of())),
                problem);
        require(
                certificate.guardrails().stream()
                        .map(GuardrailResult::withoutUpperBound)
                        .toList()
                        .equals(
                                GuardrailResult.of(
                                                request,
                                                accepted.outcomes()
                                                        .subList(
                                                                1,
                                                                accepted.outcomes()
                                                                        .size()))
                                        .stream()
                                        .map(GuardrailResult::withoutUpperBound)
                                        .toList()),
                "The guardrails are not those that the batches give.");
        return accepted.decision();
    }

    private static void requireAccept(Decision decision) {
        if (decision.accepts()) {
            return;
        }
        Optional<String> finding = decision.stopping().stream()
                .findFirst()
                .map(stopping -> "The finding " + stopping.code() + " is not waived");
        throw new UnsoundEvidenceException(finding.orElseGet(() -> shortfall(decision)) + ", so this is no ACCEPT.");
    }

    private static String shortfall(Decision decision) {
        Bound failed = decision.bounds().stream()
                .filter(bound -> !bound.holds())
                .findFirst()
                .orElseThrow();
        return decision.bounds().get(0).holds()
                ? "The guardrail on " + failed.goal().outcome().describe() + " does not hold"
                : "The bound does not exceed the margin";
    }

    private List<Witness> guardrailWitnesses() {
        if (certificate.guardrails().isEmpty()) {
            return List.of();
        }
        evidence.requireDigest(EvidenceFormat.GUARDRAILS, context.guardrailsSha256());
        List<Witness> witnesses = evidence.read(EvidenceFormat.GUARDRAILS, GuardrailsFormat::read);
        require(witnesses.size() == certificate.guardrails().size(), "The guardrails do not each have one proof.");
        return witnesses;
    }

    private void requireShadow(@Nullable ShadowPolicy checked) {
        CertificateBody.Shadow signed = certificate.shadow();
        if (signed != null && checked != null) {
            evidence.requireDigest(EvidenceFormat.SHADOW, signed.modelSha256());
            require(
                    new ModelTable(checked.shadow()).sha256().equals(signed.modelSha256())
                            && checked.startByLabel().equals(signed.initialDistribution()),
                    "The shadow model is not the one that was checked.");
        }
    }

    /** Returns the table that the proof is about. A proposal that is no table can only be the baseline itself. */
    private static Policy tableOf(PolicyDefinition candidate, Hypothesis hypothesis) {
        Policy given = hypothesis.problem().candidate();
        if (candidate instanceof PolicyTable table
                && (given == null
                        || !(hypothesis.framing().isOpen()
                                || hypothesis.question().dynamics().horizon() != null))) {
            return table.policy();
        }
        return given != null ? given : hypothesis.problem().baseline();
    }

    private TrialBatch batch(TrialEvidence trial, int place, Question question, Policies policies) {
        return TrialBatch.of(
                        question,
                        policies,
                        rows(trial, place),
                        facts(),
                        trial.startedAt(),
                        Questions.periodOf(request),
                        Progress.NONE)
                .under(version, premises.contains(Premise.COVARIATES));
    }

    private LoadedLog rows(TrialEvidence trial, int place) {
        return evidence.read(
                EvidenceFormat.batch(place),
                in -> CanonicalLog.loadWhole(in, trial.batches().get(place).rows()));
    }

    private LogFacts facts() {
        return new LogFacts(
                certificate.inputSha256(),
                LogFacts.Trait.signedAs(premises),
                requireNonNullElse(certificate.inputParameters(), Map.of()),
                certificate.findings().stream().map(FindingBody::toFinding).toList(),
                List.of());
    }

    /** Returns what a model's rewards belong to. The first release signed neither premise, and left it to be guessed. */
    private @Nullable RewardPlacement rewards() {
        return premises.contains(Premise.REWARDS_ON_PAIRS)
                ? RewardPlacement.PAIRS
                : premises.contains(Premise.REWARDS_ON_TRANSITIONS) ? RewardPlacement.TRANSITIONS : null;
    }
}
