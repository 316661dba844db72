package dev.surety.issuing;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.ingest.log.KeptActions;
import dev.surety.internal.ingest.log.UploadFinding;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.RowPolicy;
import dev.surety.internal.question.LogFacts;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import dev.surety.table.ColumnNames;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Picks those of an upload's findings that count against one request. The certificate signs only these. */
final class CountingFindings {

    /** A declared logger is evaluated on about so many rows, which gives its mean probability to within a hundredth. */
    private static final int MOST_ROWS = 10_000;

    private CountingFindings() {}

    static List<PremiseFinding> of(
            List<UploadFinding> findings, Question question, Policies policies, LoadedLog rows, LogFacts facts) {
        Optional<Log> logged =
                findings.isEmpty() ? Optional.empty() : byDeclaredLogger(question.logger(), policies, rows, facts);
        ColumnNames tested = new ColumnNames(question.goals().stream()
                .map(goal -> goal.outcome().metric())
                .filter(Objects::nonNull)
                .toList());
        return findings.stream()
                .filter(finding -> finding.metric() == null || tested.find(requireNonNull(finding.metric())).length > 0)
                .filter(finding ->
                        logged.filter(sample -> explains(sample, finding)).isEmpty())
                .map(UploadFinding::finding)
                .toList();
    }

    /**
     * Returns whether the declared logger explains a finding of the upload.
     *
     * @param sample has the declared logger's probabilities as its propensities
     */
    private static boolean explains(Log sample, UploadFinding finding) {
        KeptActions kept = finding.kept();
        if (kept != null) {
            return !kept.exceeds(
                    Arrays.stream(requireNonNull(sample.propensity())).average().orElseThrow());
        }
        if (!Boolean.TRUE.equals(finding.featuresMayExplain())) {
            return false;
        }
        // Only a logger whose chances follow the features, by varying or by being certain, can have changed the shares.
        Map<Integer, DoubleSummaryStatistics> byPair = new HashMap<>();
        double[] propensity = requireNonNull(sample.propensity());
        IntStream.range(0, sample.rows())
                .forEach(row -> byPair.computeIfAbsent(sample.pair()[row], pair -> new DoubleSummaryStatistics())
                        .accept(propensity[row]));
        return byPair.values().stream()
                .anyMatch(chances -> chances.getMax() > chances.getMin() || chances.getMin() == 1);
    }

    /** Returns a sample of the rows with the probabilities that a declared logger gives their actions, if it reads more than the state. The upload has allowed for the state. */
    private static Optional<Log> byDeclaredLogger(Logger logger, Policies policies, LoadedLog rows, LogFacts facts) {
        PolicyDefinition policy = logger instanceof Logger.Known known
                ? known.policy()
                : logger instanceof Logger.Scored scored
                        ? scored.model()
                        : logger instanceof Logger.Baseline ? policies.baseline() : null;
        if (policy == null) {
            return Optional.empty();
        }
        Log log = rows.log();
        int stride = 1 + log.rows() / MOST_ROWS;
        LoadedLog sample = rows.only(log.starts().stream()
                .filter(start -> Math.floorMod(Hashes.of(start), stride) == 0)
                .flatMap(start -> IntStream.range(start, log.episodeEnd(start)))
                .toArray());
        try {
            RowPolicy bound = RowPolicy.of(
                    policy, Role.LOGGER, facts.vocabulary(sample), log.space().actions());
            return bound.readsOnlyState() || sample.log().rows() == 0
                    ? Optional.empty()
                    : Optional.of(sample.log()
                            .withPropensity(Choices.of(bound, sample.log(), Progress.NONE)
                                    .ofLoggedActions(sample.log(), new double[0])));
        } catch (Refusal e) {
            // The study refuses such a logger too, and names the row of the whole log.
            return Optional.empty();
        }
    }
}
