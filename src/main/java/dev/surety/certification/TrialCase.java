package dev.surety.certification;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.dataset.FindingBody;
import dev.surety.engine.Assumption;
import dev.surety.engine.Framing;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Refusal;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One batch of a trial. The service and verification both go through here, so that they cannot differ. */
record TrialCase(LogCase batch, Instant startedAt) {
    /** Both policies were fixed when the trial began, which stands in for a word on what the candidate saw. */
    TrialCase {
        batch = batch.asking(Map.of("candidateSawData", false));
    }

    CertificationRequest request() {
        return batch.request();
    }

    double risk() {
        return request().toSettings().risk();
    }

    /**
     * Refuses a batch that the trial could not take.
     *
     * @param running null for the first
     */
    boolean admit(@Nullable Boolean running) {
        List<Posed> tests =
                batch.testsWithRows().stream().flatMap(Optional::stream).toList();
        tests.forEach(Posed::certifier);
        if (tests.stream().anyMatch(test -> test.problem().returnRange().width() == 0)) {
            throw new Refusal("rewardRange", "A trial needs ranges that are wider than a point.");
        }
        Optional<String> obstacle = tests.get(0).running().obstacle();
        if (Boolean.TRUE.equals(running) && obstacle.isPresent()) {
            throw new Refusal(
                    "datasetId", "The trial reweights its batches, and cannot this one: " + obstacle.get() + ".");
        }
        Check check = requireNonNull(request().check());
        // Long episodes lose much by being reweighted, so AUTO keeps the Markov checks for them.
        boolean suits = check == Check.AUTO
                ? tests.get(0).problem().discount() == 0
                        || tests.get(0).provenance().framing().states() == Framing.States.GROUPS
                : !check.assumesMarkov();
        return requireNonNullElse(running, suits && obstacle.isEmpty());
    }

    TrialState firstState() {
        Double origin = Periods.originOf(batch.rows().log());
        return new TrialState(
                admit(null),
                origin == null ? null : new TrialState.Dates(origin, origin, true),
                0,
                0,
                0,
                Collections.nCopies(1 + batch.guardrails().size(), null),
                List.of(),
                List.of(),
                true);
    }

    /** Whether all its rows are dated after the trial began. */
    boolean isLater() {
        return Periods.originOf(batch.rows().log()) != null
                && Periods.starts(batch.rows().log()).allMatch(time -> time > startedAt.getEpochSecond());
    }

    @Nullable
    Periods periods(TrialState state) {
        return state.dates() == null ? null : Periods.of(state.dates(), request());
    }

    @Nullable
    Instant lastDate(TrialState state) {
        return state.dates() == null
                ? null
                : Instant.ofEpochSecond(
                        (long) Periods.starts(batch.rows().log()).max().orElseThrow());
    }

    /** Whether findings stand in the way of an ACCEPT. */
    boolean isStopped(List<FindingBody> findings) {
        return findings.stream()
                .anyMatch(finding -> !requireNonNullElse(request().waive(), List.<FindingCode>of())
                        .contains(finding.code()));
    }

    /** The first of each kind. */
    static List<FindingBody> merged(List<FindingBody> earlier, Stream<PremiseFinding> fresh) {
        Map<FindingCode, FindingBody> byCode = new LinkedHashMap<>();
        Stream.concat(earlier.stream(), fresh.map(FindingBody::of))
                .forEach(finding -> byCode.putIfAbsent(finding.code(), finding));
        return List.copyOf(byCode.values());
    }

    String harmTo(int outcome) {
        return outcome == 0
                ? "the new policy is worse"
                : "the guardrail on " + batch.guardrails().get(outcome - 1).describe() + " is broken";
    }

    /** A single test's, as they stand in a trial. */
    static List<Assumption> premises(List<Assumption> ofTests, boolean allLater) {
        return Stream.concat(
                        ofTests.stream().filter(premise -> !premise.code().matches("FIXED_SIZE|CANDIDATE_UNSEEN")),
                        Stream.of(
                                new Assumption(
                                        "TRIAL_BATCHES",
                                        "No batch was left out or cut because of its outcomes, and the claim is about the average over the batches. When to stop may have been decided by looking.",
                                        null),
                                allLater
                                        ? new Assumption(
                                                "ROWS_AFTER_START",
                                                "The rows' dates are true. They all lie after the trial began, so none can have trained or picked the candidate.",
                                                null)
                                        : new Assumption(
                                                "CANDIDATE_UNSEEN",
                                                "The candidate was neither trained nor picked with these batches. Their dates do not show that, so it rests on the caller's word.",
                                                null)))
                .toList();
    }
}
