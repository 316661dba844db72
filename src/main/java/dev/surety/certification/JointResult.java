package dev.surety.certification;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.Advice;
import dev.surety.engine.Assumption;
import dev.surety.engine.Certificate;
import dev.surety.engine.Guarantee;
import dev.surety.engine.RiskCharge;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.witness.Witness;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The tests of one candidate on the reward and on each guardrail, as one certificate.
 *
 * <p>An ACCEPT needs them all, so it is wrong only if the test of a false claim passed. For a candidate that the tested rows did not
 * choose, that claim is fixed beforehand, and each test may have the whole risk.
 *
 * @param problem that of the reward
 * @param made the candidate, if it was made outside the engine
 * @param witnesses those of the guardrails
 */
record JointResult(
        Certificate certificate,
        Problem problem,
        CandidateMaker.@Nullable Made made,
        List<GuardrailResult> guardrails,
        List<Witness> witnesses) {

    static JointResult of(
            List<Posed> tests, List<Certificate> results, List<Guardrail> asked, CandidateMaker.@Nullable Made made) {
        Posed reward = tests.get(0);
        List<Certificate> guards = results.subList(1, results.size());
        List<GuardrailResult> shown = IntStream.range(0, asked.size())
                .mapToObj(i -> GuardrailResult.of(asked.get(i), guards.get(i)))
                .toList();
        return new JointResult(
                asked.isEmpty() ? results.get(0) : joined(reward, results, shown),
                reward.problem(),
                made,
                shown,
                guards.stream().map(guard -> guard.loss().witness()).toList());
    }

    private static Certificate joined(Posed reward, List<Certificate> results, List<GuardrailResult> guardrails) {
        Certificate main = results.get(0);
        boolean accepted = results.stream().allMatch(each -> each.verdict() == Verdict.ACCEPT);
        List<Assumption> assumptions = assumptions(results, guardrails);
        Map<FindingCode, PremiseFinding> findings = new LinkedHashMap<>();
        results.stream()
                .flatMap(each -> each.findings().stream())
                .forEach(finding -> findings.putIfAbsent(finding.code(), finding));
        Certificate firstFailed = results.stream()
                .filter(each -> each.verdict() == Verdict.REJECT)
                .findFirst()
                .orElse(main);
        return new Certificate(
                accepted ? Verdict.ACCEPT : Verdict.REJECT,
                reason(reward, main, firstFailed, guardrails, assumptions),
                main.method(),
                main.check(),
                Guarantee.of(assumptions),
                main.candidate(),
                main.metrics(),
                // The reward's own run bounded the candidate's loss, and a REJECT certifies the baseline.
                main.verdict() == Verdict.ACCEPT && !accepted
                        ? new Loss(
                                reward.problem().returnRange().width(),
                                null,
                                main.loss().witness())
                        : main.loss(),
                assumptions,
                main.split(),
                List.of(charge(results, reward.settings().risk())),
                accepted || main.verdict() == Verdict.REJECT
                        ? main.advice()
                        : advice(firstFailed, guardrails.get(results.indexOf(firstFailed) - 1)),
                List.copyOf(findings.values()),
                results.stream()
                        .flatMap(each -> each.warnings().stream())
                        .distinct()
                        .toList(),
                new Certificate.Effort(
                        main.effort().iterations(),
                        main.effort().residual(),
                        results.stream()
                                .mapToDouble(each -> each.effort().seconds())
                                .sum()));
    }

    private static String reason(
            Posed reward,
            Certificate main,
            Certificate firstFailed,
            List<GuardrailResult> guardrails,
            List<Assumption> assumptions) {
        String failures = guardrails.stream()
                .filter(each -> !each.holds())
                .map(GuardrailResult::failure)
                .collect(joining("; "));
        if (!failures.isEmpty()) {
            return main.verdict() == Verdict.ACCEPT
                    ? "Keep the baseline: the reward passes, but " + failures + "."
                    : main.reason() + " Also, " + failures + ".";
        } else if (firstFailed.verdict() == Verdict.REJECT) {
            return firstFailed.reason();
        }
        return sentence(
                new Reasons(
                                reward.problem(),
                                reward.settings().confidence(),
                                main.metrics().get(0).margin())
                        .accepted(main.bounds().improvement()),
                guardrails.size(),
                assumptions);
    }

    /** The reason of an ACCEPT. */
    static String sentence(String cause, int guardrails, List<Assumption> assumptions) {
        return Reasons.sentence(
                cause
                        + (guardrails == 0
                                ? ""
                                : guardrails == 1
                                        ? ", and its guardrail holds"
                                        : ", and all its " + guardrails + " guardrails hold"),
                assumptions.stream()
                        .map(Assumption::remedy)
                        .filter(Objects::nonNull)
                        .distinct()
                        .toList());
    }

    private static @Nullable Advice advice(Certificate failed, GuardrailResult guardrail) {
        Advice own = failed.advice();
        return own == null
                ? null
                : new Advice(
                        "For the guardrail on " + guardrail.describe() + ": " + own.summary(),
                        own.estimatedGain(),
                        own.dataFactor(),
                        own.transitionsNeeded(),
                        own.lacking());
    }

    private static List<Assumption> assumptions(List<Certificate> results, List<GuardrailResult> guardrails) {
        List<Assumption> shared = results.get(0).assumptions();
        List<Assumption> all = new ArrayList<>(shared);
        for (int i = 0; i < guardrails.size(); i++) {
            all.addAll(beyond(
                    shared,
                    results.get(i + 1).assumptions(),
                    guardrails.get(i).describe(),
                    guardrails.get(i).lowerIsBetter()));
        }
        return List.copyOf(all);
    }

    /** What a guardrail's test rests on beyond the reward's. It has no loss bound, so what only that needs is left out. */
    static List<Assumption> beyond(List<Assumption> shared, List<Assumption> own, String guardrail, boolean negated) {
        String opening = "For the guardrail on " + guardrail + (negated ? ", negated: " : ": ");
        return own.stream()
                .filter(premise -> !shared.contains(premise) && !premise.code().startsWith("LOSS_BOUND"))
                .map(premise -> new Assumption(
                        premise.code(),
                        opening + premise.text(),
                        "declare rewardRange".equals(premise.remedy())
                                ? "declare each guardrail's range"
                                : premise.remedy(),
                        premise.allows()))
                .toList();
    }

    /** With other premises, and with no charge of its own. */
    JointResult inTrial(List<Assumption> premises, List<PremiseFinding> findings) {
        Certificate own = certificate;
        return new JointResult(
                new Certificate(
                        own.verdict(),
                        own.reason(),
                        own.method(),
                        own.check(),
                        Guarantee.of(premises),
                        own.candidate(),
                        own.metrics(),
                        own.loss(),
                        premises,
                        own.split(),
                        List.of(),
                        own.advice(),
                        findings,
                        own.warnings(),
                        own.effort()),
                problem,
                made,
                guardrails,
                witnesses);
    }

    private static RiskCharge charge(List<Certificate> results, double risk) {
        Fingerprint key = new Fingerprint().add("guarded");
        results.stream().flatMap(each -> each.charges().stream()).forEach(charge -> key.add(charge.key()));
        results.forEach(
                each -> key.add(each.estimates().candidate(), each.estimates().baseline()));
        return new RiskCharge(key.hex(), risk);
    }
}
