package dev.surety.pages;

import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.GuardrailResult;
import dev.surety.certification.MetricResult;
import dev.surety.dataset.StoredDataset;
import dev.surety.trial.Trial;
import dev.surety.trial.TrialLook;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trial's batches, each with the change that it shows by itself. That is what its look added to the running estimate, so it
 * proves nothing. It shows a bad week that the average since the start hides.
 */
record TrialBatches(List<Row> rows, @Nullable Stretch worst) {

    /** @param changes for the reward and each guardrail, in its own sign. There are none if no look followed the batch */
    record Row(Trial.Batch batch, StoredDataset dataset, List<Double> changes) {}

    /**
     * The latest batches, in which one outcome fell furthest short of its limit for their size.
     *
     * @param first the place of the earliest of them
     */
    record Stretch(int first, long decisions, MetricResult outcome, double change) {}

    static TrialBatches of(Trial trial, List<StoredDataset> datasets, String reward) {
        List<Row> rows = new ArrayList<>();
        Stretch worst = null;
        double lowest = 0;
        for (int place = 0; place < datasets.size(); place++) {
            Trial.Batch batch = trial.batches().get(place);
            Integer look = batch.look();
            rows.add(new Row(
                    batch, datasets.get(place), look == null ? List.of() : changes(trial.looks(), look, look, reward)));
            if (look == null) {
                continue;
            }
            int end = trial.looks().size() - 1;
            long decisions = trial.looks().get(end).rows()
                    - (look == 0 ? 0 : trial.looks().get(look - 1).rows());
            List<MetricResult> outcomes = outcomes(trial.looks().get(end), reward);
            List<Double> changes = changes(trial.looks(), look, end, reward);
            for (int goal = 0; goal < outcomes.size(); goal++) {
                double shortfall = standing(
                                trial.looks().get(end),
                                goal,
                                changes.get(goal) * (outcomes.get(goal).lowerIsBetter() ? -1 : 1))
                        * Math.sqrt((double) decisions);
                if (shortfall < lowest) {
                    lowest = shortfall;
                    worst = new Stretch(place, decisions, outcomes.get(goal), changes.get(goal));
                }
            }
        }
        return new TrialBatches(rows, worst);
    }

    /** Returns the reward's result at a look, and then each guardrail's. */
    static List<MetricResult> outcomes(TrialLook look, String reward) {
        MetricResult gain = MetricResult.ofReward(
                reward,
                new CertificateBody.LowerBound(look.lowerBound(), look.estimate()),
                look.upperBound(),
                look.margin());
        return Stream.concat(Stream.of(gain), look.guardrails().stream().map(each -> MetricResult.of(each, reward)))
                .toList();
    }

    /** Returns how far a gain lies above what counts as harm, in units of the distance from that outcome's estimate to its bound. */
    private static double standing(TrialLook last, int goal, double gain) {
        if (goal == 0) {
            return (gain - Math.min(0, requireNonNullElse(last.margin(), 0.0))) / (last.estimate() - last.lowerBound());
        }
        GuardrailResult guardrail = last.guardrails().get(goal - 1);
        return (gain - requireNonNullElse(guardrail.margin(), 0.0)) / (guardrail.estimate() - guardrail.lowerBound());
    }

    /** Returns each outcome's average change over the rows that the looks from one to another added. */
    private static List<Double> changes(List<TrialLook> looks, int from, int to, String reward) {
        double before = from == 0 ? 0 : (double) looks.get(from - 1).rows();
        double after = (double) looks.get(to).rows();
        List<MetricResult> earlier = outcomes(looks.get(Math.max(0, from - 1)), reward);
        List<MetricResult> later = outcomes(looks.get(to), reward);
        return IntStream.range(0, later.size())
                .mapToObj(goal -> (after * later.get(goal).change().estimate()
                                - before * earlier.get(goal).change().estimate())
                        / Math.max(1, after - before))
                .toList();
    }
}
