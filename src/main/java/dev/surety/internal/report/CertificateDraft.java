package dev.surety.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.surety.engine.Advice;
import dev.surety.engine.Assumption;
import dev.surety.engine.Certificate;
import dev.surety.engine.MetricBound;
import dev.surety.engine.RiskCharge;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.RiskSplit;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.Estimated;
import dev.surety.internal.kernel.Premises;
import dev.surety.internal.kernel.TrialState;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Ratio;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a certificate's parts by name. The verdict, the bounds and the guarantee come from the kernel's decision, and
 * cannot be set. This is the only code that makes a {@link Certificate}.
 */
public final class CertificateDraft {
    private final Hypothesis reward;
    private final Candidate candidate;
    private final Certificate.Returns estimates;
    private Decision decision;
    private List<Assumption> premises;
    private List<PremiseFinding> findings;
    private Loss loss;
    private @Nullable String reason;
    private @Nullable Method method;
    private @Nullable RiskSplit split;
    private List<RiskCharge> charges = List.of();
    private @Nullable Advice advice;
    private Estimated.@Nullable Upper upper;
    private List<String> warnings = List.of();
    private Certificate.Effort effort = new Certificate.Effort(0, 0, 0);

    /**
     * Starts a certificate from the kernel's decision.
     *
     * @param reward the hypothesis of the decision's first bound
     */
    public CertificateDraft(
            Decision decision, Hypothesis reward, Candidate candidate, Certificate.Returns estimates, Loss loss) {
        this.decision = decision;
        this.premises = decision.premises();
        this.findings = decision.findings();
        this.reward = reward;
        this.candidate = candidate;
        this.estimates = estimates;
        this.loss = loss;
    }

    public Decision decision() {
        return decision;
    }

    public Problem problem() {
        return reward.problem();
    }

    /** Returns the reward's bound with its estimates. */
    public Estimated estimated() {
        return new Estimated(decision.bounds().get(0), estimates.gain(), estimates.baseline(), upper);
    }

    /** Replaces the decision, as when guardrails join the reward. A reason that was given no longer stands. */
    public CertificateDraft decidedBy(Decision other) {
        decision = other;
        premises = other.premises();
        findings = other.findings().stream()
                .collect(Collectors.toMap(
                        PremiseFinding::code, finding -> finding, (first, later) -> first, LinkedHashMap::new))
                .values()
                .stream()
                .toList();
        reason = null;
        return this;
    }

    /**
     * Makes this the certificate of a trial, whose risk is charged batch by batch.
     *
     * @param more premises that only this kind of trial has
     */
    public CertificateDraft endingTrial(TrialState state, Assumption... more) {
        premises = Stream.concat(Premises.ofTrial(premises, state.allLater()).stream(), Stream.of(more))
                .toList();
        findings = state.findings();
        charges = List.of();
        return this;
    }

    /** Says why a bound fell short. An ACCEPT, and a REJECT for a finding, need no reason to be given. */
    public CertificateDraft reason(String sentence) {
        reason = sentence;
        return this;
    }

    /** Sets the upper bound, unless a finding speaks against the check that gave it. */
    public CertificateDraft upperBound(Estimated.@Nullable Upper proved) {
        upper = decision.stopping().isEmpty() ? proved : null;
        return this;
    }

    /** Ends the clause on a bound that falls short with its cause: the candidate is worse, its gain is too small, or the data does not tell. */
    public String shortfall(String clause) {
        Estimated own = estimated();
        Double most = own.upperBound();
        if (own.bound().bounds().improvement() <= -Ratio.UNBOUNDED) {
            return sentence(
                    "Keep the baseline: the data does not show that the ratio's denominator is above 0, so it gives no bound");
        } else if (most == null || candidate.isSameAs(problem().baseline())) {
            return sentence(clause);
        }
        return sentence(clause)
                + (own.provedWorse() && own.provedShort()
                        ? " It is proved worse, by at least %s.".formatted(Figures.atLeast(-most))
                        : own.provedShort()
                                ? " Its gain is proved too small to reach the margin: it is at most %s."
                                        .formatted(Figures.atMost(most))
                                : " There is not enough data to tell: the gain may be as much as %s."
                                        .formatted(Figures.atMost(most)));
    }

    public CertificateDraft loss(Loss other) {
        loss = other;
        return this;
    }

    public CertificateDraft method(@Nullable Method proposer) {
        method = proposer;
        return this;
    }

    public CertificateDraft split(@Nullable RiskSplit ofSet) {
        split = ofSet;
        return this;
    }

    public CertificateDraft charges(List<RiskCharge> spent) {
        charges = List.copyOf(spent);
        return this;
    }

    public CertificateDraft advice(@Nullable Advice help) {
        advice = help;
        return this;
    }

    /** Sets the warnings to the findings, then these, and then those of the uploads. */
    public CertificateDraft warningOf(List<String> others) {
        return warnings(Stream.of(
                        findings.stream().map(PremiseFinding::asWarning).toList(),
                        others,
                        reward.provenance().warnings())
                .flatMap(List::stream));
    }

    CertificateDraft warnings(Stream<String> all) {
        warnings = all.distinct().toList();
        return this;
    }

    public CertificateDraft effort(Certificate.Effort spent) {
        effort = spent;
        return this;
    }

    /** Returns the words for this certificate's outcome and margin. */
    public Reasons reasons() {
        return new Reasons(
                reward.problem(),
                reward.question().confidence(),
                decision.bounds().get(0).margin(),
                subject());
    }

    private @Nullable String subject() {
        Integer horizon = reward.question().dynamics().horizon();
        Arms arms = reward.structure().arms();
        if (reward.goal().outcome().per() != null) {
            return reward.goal().outcome().describe().replaceFirst("^the ", "");
        } else if (horizon != null) {
            return horizon == 1 ? "first reward" : "return over " + Figures.count(horizon) + " steps";
        }
        return arms != null && !requireNonNull(arms.episodes().log()).isOneStep() ? "return" : null;
    }

    /** Returns the range of one logged row's reward. */
    public Range rewardRange() {
        return reward.rewardRange();
    }

    /** Ends a clause with what would make the guarantee a finite-sample one. */
    public String sentence(String clause) {
        return Reasons.sentence(
                clause,
                premises.stream()
                        .map(Assumption::remedy)
                        .filter(Objects::nonNull)
                        .distinct()
                        .toList());
    }

    public Certificate certificate() {
        Bound bound = decision.bounds().get(0);
        return new Certificate(
                decision.verdict(),
                requireNonNullElseGet(reason, this::usualReason),
                method,
                bound.check(),
                decision.guarantee(),
                candidate,
                List.of(new MetricBound(MetricBound.REWARD, bound.bounds(), estimates, bound.margin(), bound.holds())),
                loss,
                premises,
                split,
                charges,
                advice,
                findings,
                warnings,
                effort);
    }

    private String usualReason() {
        if (!decision.accepts()) {
            return Reasons.stopped(decision.stopping().get(0));
        }
        int guardrails = decision.bounds().size() - 1;
        return sentence(reasons().accepted(decision.bounds().get(0).bounds().improvement())
                + (guardrails == 0
                        ? ""
                        : guardrails == 1
                                ? ", and its guardrail holds"
                                : ", and all its " + guardrails + " guardrails hold"));
    }
}
