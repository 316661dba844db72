package dev.surety.standard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Guardrail;
import dev.surety.certification.Interval;
import dev.surety.certification.Per;
import dev.surety.certification.ReturnKind;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.Guarantee;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.internal.message.Message;
import dev.surety.table.ColumnNames;
import dev.surety.table.Findings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A way in which a request, or its log, asks less than a standard does. Submissions and the gate share it.
 *
 * @param field the request's
 * @param lack follows "it" in a sentence
 */
public record Shortfall(String field, Message lack) {
    /** A little, since a log's dates may be in any time zone. */
    private static final Duration CLOCK_SLACK = Duration.ofDays(2);

    /** The upload parameters that change which rows count, or what they hold. They name no header, so they are compared exactly. */
    private static final String PINNED_OR_REFUSED = "where|compute|outcomeWindow|observedUntil|mixedUnits|na";

    private Shortfall(String field, String clause) {
        this(field, Message.plain(clause));
    }

    /** Returns the lack in the words of REST. */
    public String clause() {
        return lack.toString();
    }

    /**
     * Returns the first way in which a request falls short of a standard, if any.
     *
     * @param request with its defaults filled in
     * @param log absent for a trial that has no batch yet
     */
    static Optional<Shortfall> of(
            Standard standard, CertificationRequest request, @Nullable StoredDataset log, Instant now) {
        if (request.modelId() != null) {
            return Optional.of(new Shortfall("modelId", "rests on a model, and not on a log"));
        }
        return Stream.of(
                        ofQuestion(standard.terms(), request),
                        ofPremises(standard.terms(), request),
                        ofGuardrails(standard, request),
                        Stream.ofNullable(log)
                                .flatMap(read -> Stream.of(
                                                ofSteps(standard.terms(), read),
                                                ofColumns(standard, read),
                                                ofAge(standard.terms(), read, now))
                                        .flatMap(Function.identity())))
                .flatMap(Function.identity())
                .findFirst();
    }

    private static Stream<Shortfall> ofSteps(StandardTerms terms, StoredDataset log) {
        ReturnKind kind = terms.returnKind();
        if (kind.discount() == null) {
            return unless(log.oneStep(), "datasetId", "has episodes, and the standard has no discount for them")
                    .stream();
        }
        return unless(
                log.episodes() != log.transitions() || !(kind.looksAhead() || kind.eachDecision()),
                "datasetId",
                "reads each row as a whole episode, so that "
                        + (kind.eachDecision()
                                ? "the rows of one episode pass for independent"
                                : "no later reward counts"))
                .stream();
    }

    private static Stream<Shortfall> ofQuestion(StandardTerms terms, CertificationRequest request) {
        Double discount = terms.discount();
        boolean eachDecision = terms.returnKind().eachDecision();
        return Stream.of(
                        unless(
                                request.returnKind().eachDecision() == eachDecision,
                                "eachDecision",
                                eachDecision
                                        ? "does not ask about each decision"
                                        : "asks about each decision, and the standard does not"),
                        unless(
                                Per.meets(request.per(), terms.per()),
                                "per",
                                terms.per() == null
                                        ? "asks about a ratio, and the standard does not"
                                        : "does not have the standard's ratio, or has a narrower range for it"),
                        unless(
                                Objects.equals(request.horizon(), terms.horizon()),
                                "horizon",
                                terms.horizon() == null
                                        ? "has a horizon, and the standard has none"
                                        : "does not have a horizon of " + terms.horizon()),
                        unless(
                                discount == null || discount.doubleValue() == requireNonNull(request.discount()),
                                "discount",
                                "has another discount than " + Figures.full(requireNonNullElse(discount, 0.0))),
                        unless(
                                covers(request.rewardRange(), terms.rewardRange()),
                                "rewardRange",
                                "has a narrower range of rewards"),
                        unless(
                                request.returnRange() == null
                                        || (terms.returnRange() != null
                                                && covers(request.returnRange(), terms.returnRange())),
                                "returnRange",
                                "has a narrower range of returns"),
                        unless(
                                Objects.equals(request.initialDistribution(), terms.initialDistribution()),
                                "initialDistribution",
                                "has other start states"),
                        unless(
                                requireNonNull(request.confidence()) >= requireNonNull(terms.confidence()),
                                "confidence",
                                "has a lower confidence than " + Figures.full(requireNonNull(terms.confidence()))),
                        unless(
                                isStricter(
                                        request.margin(),
                                        request.relativeMargin(),
                                        terms.margin(),
                                        terms.relativeMargin()),
                                request.margin() != null ? "margin" : "relativeMargin",
                                "has a lower margin, or one of another kind"))
                .flatMap(Optional::stream);
    }

    /**
     * Returns where the request's premises fall short of the standard. A standard that admits CONDITIONAL for a waived
     * finding does not admit these with it.
     */
    private static Stream<Shortfall> ofPremises(StandardTerms terms, CertificationRequest request) {
        CertificationRequest.UncertaintyChoice set = requireNonNull(request.uncertainty());
        return Stream.of(
                        unless(
                                requireNonNull(terms.waive())
                                        .containsAll(requireNonNullElse(request.waive(), List.of())),
                                "waive",
                                "waives a finding that the standard does not"),
                        unless(request.baselineReturn() == null, "baselineReturn", "declares the baseline's return"),
                        unless(
                                set.error() == null
                                        && set.support() == Support.ANY_STATE
                                        && set.set() != SetKind.WEISSMAN,
                                "uncertainty",
                                "narrows the uncertainty set"),
                        unless(request.rewards() == RewardKind.ESTIMATED, "rewards", "takes the rewards to be fixed"),
                        unless(
                                request.check() != Check.NORMAL_APPROXIMATION
                                        || requireNonNull(terms.guarantees()).contains(Guarantee.ASYMPTOTIC),
                                "check",
                                "is only an approximation"))
                .flatMap(Optional::stream);
    }

    private static Stream<Shortfall> ofGuardrails(Standard standard, CertificationRequest request) {
        List<Guardrail> asked = requireNonNullElse(request.guardrails(), List.of());
        return standard.guardrails().stream()
                .filter(wanted -> asked.stream()
                        .noneMatch(own -> own.isAbout(wanted)
                                && Per.meets(own.per(), wanted.per())
                                && isStricter(
                                        own.margin(), own.relativeMargin(), wanted.margin(), wanted.relativeMargin())
                                && ((wanted.range() == null && wanted.metric() == null)
                                        ? own.range() == null
                                        : covers(own.range(), wanted.range()))
                                && (own.returnRange() == null
                                        || (wanted.returnRange() != null
                                                && covers(own.returnRange(), wanted.returnRange())))))
                .map(wanted -> new Shortfall(
                        "guardrails", "lacks the guardrail on " + wanted.describe() + ", or has a weaker one"));
    }

    /**
     * Returns where the log's columns fall short of the standard. A recognised column that is switched off, such as the
     * time, could hide a finding.
     */
    private static Stream<Shortfall> ofColumns(Standard standard, StoredDataset log) {
        Map<String, String> pinned = standard.columns();
        Stream<Shortfall> differing = pinned.entrySet().stream()
                .filter(pin -> !isSame(pin.getKey(), pin.getValue(), log.readAs(pin.getKey())))
                .map(pin -> new Shortfall(
                        "datasetId",
                        Message.of(
                                "reads the log with %s, where the standard has %s",
                                Message.parameter(pin.getKey(), Findings.quote(log.readAs(pin.getKey()))),
                                Findings.quote(pin.getValue()))));
        Stream<Shortfall> unpinned = log.parameters().entrySet().stream()
                // A rollout must have its propensities switched off.
                .filter(given -> !(log.isRollout() && given.getKey().equals("propensity")))
                .filter(given -> !pinned.containsKey(given.getKey())
                        && (given.getKey().matches(PINNED_OR_REFUSED)
                                || given.getValue().isBlank()))
                .map(given -> new Shortfall(
                        "datasetId",
                        Message.of(
                                "reads the log with %s, which the standard does not pin",
                                Message.parameter(given.getKey(), Findings.quote(given.getValue())))));
        return Stream.concat(differing, unpinned);
    }

    private static Stream<Shortfall> ofAge(StandardTerms terms, StoredDataset log, Instant now) {
        return terms
                .oldestData()
                .flatMap(age -> ofAge(log.shape().dataUntil(), age, now))
                .map(clause -> new Shortfall("datasetId", clause))
                .stream();
    }

    /** Returns why a log is not known to be recent enough, as a clause. */
    public static Optional<String> ofAge(@Nullable Instant until, Duration oldest, Instant now) {
        if (until == null) {
            return Optional.of("has a log without dates, whose age maxDataAge needs");
        } else if (until.isAfter(now.plus(CLOCK_SLACK))) {
            return Optional.of("has a log whose dates lie in the future");
        }
        return Duration.between(until, now).compareTo(oldest) > 0
                ? Optional.of("has a log that ends on " + until + ", before maxDataAge allows")
                : Optional.empty();
    }

    /** Headers are matched as an upload matches them. */
    private static boolean isSame(String parameter, String pinned, String read) {
        if (pinned.equals(read) || parameter.matches(PINNED_OR_REFUSED + "|bins|armLabels")) {
            return pinned.equals(read);
        }
        String[] wanted = pinned.split(",", -1);
        String[] found = read.split(",", -1);
        return wanted.length == found.length
                && IntStream.range(0, wanted.length)
                        .allMatch(i -> new ColumnNames(List.of(found[i].strip())).find(wanted[i].strip()).length == 1);
    }

    private static boolean covers(@Nullable Interval declared, @Nullable Interval wanted) {
        return wanted == null || (declared != null && declared.min() <= wanted.min() && declared.max() >= wanted.max());
    }

    private static boolean isStricter(
            @Nullable Double margin,
            @Nullable Double share,
            @Nullable Double wantedMargin,
            @Nullable Double wantedShare) {
        if (wantedShare != null) {
            return share != null ? share >= wantedShare : (wantedShare <= 0 && margin != null && margin >= 0);
        }
        return margin != null
                ? margin >= requireNonNull(wantedMargin)
                : (requireNonNull(wantedMargin) <= 0 && share != null && share >= 0);
    }

    private static Optional<Shortfall> unless(boolean met, String field, String clause) {
        return met ? Optional.empty() : Optional.of(new Shortfall(field, clause));
    }
}
