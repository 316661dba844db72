package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.surety.engine.Advice;
import dev.surety.engine.Certificate;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.Kernel;
import dev.surety.internal.learn.Caps;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.CandidateOrigin;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Observed;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import dev.surety.internal.question.Study;
import dev.surety.internal.question.TrainTestSplit;
import dev.surety.internal.report.CertificateDraft;
import dev.surety.internal.report.CertificationResult;
import dev.surety.internal.report.CertificationResult.Made;
import dev.surety.internal.report.GuardedCertificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a question to its certificate: it makes the candidate if that comes first, searches for a proof of each goal,
 * and asks the kernel for the verdict on them all. Making an instance refuses whatever can be found wrong without solving.
 */
public final class QuestionSearch {
    private final Question question;

    /** The searches of the goals. While the candidate is still to be made, the baseline stands in for it. */
    private final List<HypothesisSearch> searches;

    /** The study is null for a model, and for a trial's look. */
    private final @Nullable Study study;

    private QuestionSearch(
            Question question,
            List<Hypothesis> hypotheses,
            @Nullable Study study,
            double alarmShare,
            Progress progress) {
        this.question = question;
        this.searches = IntStream.range(0, hypotheses.size())
                .mapToObj(place -> {
                    progress.checkpoint();
                    return Goal.at(place, () -> new HypothesisSearch(hypotheses.get(place), alarmShare));
                })
                .toList();
        this.study = study;
    }

    /**
     * Creates a search on hypotheses that are already built.
     *
     * @param hypotheses one for each of the question's goals
     */
    public static QuestionSearch of(Question question, List<Hypothesis> hypotheses, Progress progress) {
        return new QuestionSearch(question, hypotheses, null, 1, progress);
    }

    /** Returns the search of a trial's scheduled look, which has only a share of the trial's false alarms. */
    static QuestionSearch ofLook(Question question, List<Hypothesis> hypotheses, double alarmShare, Progress progress) {
        return new QuestionSearch(question, hypotheses, null, alarmShare, progress);
    }

    public static QuestionSearch of(Study study, Progress progress) {
        CandidateOrigin origin = study.origin();
        if (!origin.isMadeFirst()) {
            return new QuestionSearch(study.question(), study.hypotheses(), study, 1, progress);
        }
        if (origin != CandidateOrigin.LEARNED) {
            new HypothesisSearch(study.toPropose(study.question(), study.log()));
        }
        PolicyDefinition standIn = study.policies().baseline();
        double testShare = origin.splits() ? CandidateMaker.REHEARSED_SHARE : 1;
        if (origin.splits() && !study.log().segments().isEmpty()) {
            // A segment must have episodes on both sides of the cut.
            TrainTestSplit split = study.split();
            Stream.of(split.training(), split.test()).forEach(part -> study.hypotheses(standIn, part, testShare));
        }
        return new QuestionSearch(
                study.question(), study.hypotheses(standIn, study.log(), testShare), study, 1, progress);
    }

    /** Returns what the caller should know before the work begins. */
    public List<String> cautions() {
        return searches.get(0).cautions();
    }

    public CertificationResult certify(Progress progress) {
        return run(progress, HypothesisSearch::certify);
    }

    /** Returns the same verdict and bounds without the advice and warnings, which can take as long again. */
    public CertificationResult certifyBriefly(Progress progress) {
        return run(progress, HypothesisSearch::certifyBriefly);
    }

    private CertificationResult run(
            Progress progress, BiFunction<HypothesisSearch, Progress, CertificateDraft> certify) {
        Made made = null;
        List<HypothesisSearch> ready = searches;
        if (study != null && study.origin().isMadeFirst()) {
            Study toFit = study.reportingTo(progress);
            made = new CandidateMaker(toFit, Stages.silent(progress)).make();
            ready = of(question, toFit.hypotheses(made.policy()), progress).searches;
        }
        List<CertificateDraft> drafts = new ArrayList<>();
        for (HypothesisSearch search : ready) {
            drafts.add(certify.apply(search, Stages.part(progress, drafts.size(), ready.size())));
        }
        List<CertificateDraft> guardrails = drafts.subList(1, drafts.size());
        Decision decision = Kernel.decide(
                question, drafts.stream().map(each -> each.estimated().bound()).toList());
        CertificateDraft joint =
                guardrails.isEmpty() ? drafts.get(0) : GuardedCertificate.of(decision, drafts, question.risk());
        Optional<Changes> changes =
                Changes.of(ready.get(0).hypothesis(), joint.certificate().candidate());
        Optional<Rules> capped = changes.flatMap(each -> given().flatMap(own -> adviseCap(own, joint, each)));
        Problem problem = ready.get(0).hypothesis().problem();
        Optional<CertificationResult.Rollout> rollout =
                changes.flatMap(each -> given().flatMap(own -> new RolloutAdviser(own, problem, each).advise(joint)));
        return new CertificationResult(
                joint,
                made,
                guardrails.stream().map(CertificateDraft::estimated).toList(),
                guardrails.stream()
                        .map(each -> each.certificate().loss().witness())
                        .toList(),
                shareAffected(ready.get(0).hypothesis(), changes),
                capped.orElse(null),
                rollout.orElse(null),
                observed(made, joint.certificate().candidate()));
    }

    /** Returns the study of a request that gives both policies. */
    private Optional<Study> given() {
        return Optional.ofNullable(study).filter(own -> own.origin() == CandidateOrigin.GIVEN);
    }

    private List<Observed.Both> observed(@Nullable Made made, Candidate checked) {
        Study rows = study;
        if (rows == null || checked.shadow() != null) {
            return List.of();
        }
        PolicyDefinition candidate = made != null
                ? made.policy()
                : requireNonNullElseGet(rows.policies().candidate(), () -> new PolicyTable(checked.policy()));
        return question.goals().stream()
                .map(goal -> Observed.of(rows, candidate, goal.outcome()))
                .toList();
    }

    private static @Nullable Double shareAffected(Hypothesis reward, Optional<Changes> changes) {
        Arms arms = reward.structure().arms();
        return arms == null
                ? changes.map(Changes::share).orElse(null)
                : (Double) ((double) arms.affected()
                        / requireNonNull(reward.problem().log()).rows());
    }

    /**
     * Returns capped rules to advise, if there are any. The cap is always one, and whether it is advised does not
     * depend on the rewards, so the capped rules have seen no more than these.
     */
    private static Optional<Rules> adviseCap(Study given, CertificateDraft draft, Changes changes) {
        Certificate result = draft.certificate();
        Advice advice = result.advice();
        Policies policies = given.policies();
        if (advice == null
                || !given.isRepeated()
                || !(policies.candidate() instanceof Rules rules)
                || result.check().assumesMarkov()
                || !draft.decision().stopping().isEmpty()) {
            return Optional.empty();
        }
        OptionalDouble weight = changes.weightOfRepeats();
        Optional<Rules> capped = weight.isEmpty() ? Optional.empty() : new Caps(policies.baseline()).capped(rules, 1);
        capped.ifPresent(once -> draft.advice(EpisodeAdviser.withCap(advice, weight.getAsDouble())));
        return capped;
    }
}
