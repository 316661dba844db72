package dev.surety.forecast;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificationRequest;
import dev.surety.certification.Interval;
import dev.surety.certification.ReturnKind;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.forecast.BaselineReturns;
import dev.surety.internal.forecast.BaselineSample;
import dev.surety.internal.forecast.RolloutPlan;
import dev.surety.internal.ingest.sketch.Hashes;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Horizon;
import dev.surety.internal.question.Study;
import dev.surety.issuing.CertificationInputs;
import dev.surety.issuing.InputFinder;
import dev.surety.issuing.InputLoader;
import dev.surety.issuing.MemoryForecast;
import dev.surety.platform.HeapBudget;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Makes forecasts. */
@Component
public class Forecaster {
    /** A forecast is made on the request's own thread, so it evaluates the policies on a sample of about so many conditions. */
    private static final long MOST_WORK = 10_000_000;

    private static final long FEWEST_ROWS = 20_000;
    private static final long MOST_ROWS = 1_000_000;

    private final InputFinder finder;
    private final InputLoader loader;
    private final MemoryForecast needs;
    private final HeapBudget memory;

    Forecaster(InputFinder finder, InputLoader loader, MemoryForecast needs, HeapBudget memory) {
        this.finder = finder;
        this.loader = loader;
        this.needs = needs;
        this.memory = memory;
    }

    public Forecast forecast(ForecastRequest request) {
        if ((request.gain() == null) == (request.relativeGain() == null)) {
            throw new Refusal(Field.GAIN, "Give exactly one of %s and %s.", Field.GAIN, Field.RELATIVE_GAIN);
        } else if ((request.datasetId() == null) == (request.baselineMean() == null)) {
            throw new Refusal(
                    Field.BASELINE_MEAN, "Give exactly one of %s and %s.", Field.BASELINE_MEAN, Field.DATASET);
        }
        Range rewards = requireNonNull(Interval.toRange(request.rewardRange(), Field.REWARD_RANGE.path()));
        BaselineReturns baseline = request.datasetId() == null ? declared(request, rewards) : logged(request, rewards);
        Double gain = request.gain();
        if (gain == null && !(baseline.mean() > 0)) {
            throw new Refusal(
                    Field.RELATIVE_GAIN, "The baseline's return is not positive. Give %s in its place.", Field.GAIN);
        }
        RolloutPlan.Size size = new RolloutPlan(
                        gain != null ? gain : requireNonNull(request.relativeGain()) * baseline.mean(),
                        requireNonNullElse(request.margin(), 0.0),
                        requireNonNullElse(request.rolloutShare(), RolloutPlan.USUAL_SHARE),
                        requireNonNullElse(request.confidence(), 0.95),
                        requireNonNullElse(request.power(), RolloutPlan.USUAL_POWER),
                        Boolean.TRUE.equals(request.trial()))
                .sizeFor(baseline);
        return new Forecast(size.episodes(), baseline.shareAffected(), size.summary() + caution(request, rewards));
    }

    /**
     * Returns any caution that goes with a forecast. A range of 0 to 1 is most likely a conversion's, for which the
     * default is exact.
     */
    private static String caution(ForecastRequest request, Range rewards) {
        boolean converts = rewards.equals(new Range(0, 1)) && request.horizon() == null && request.discount() == null;
        return request.datasetId() != null || request.standardDeviation() != null || converts
                ? ""
                : " That takes every return to lie at an end of its range. With their standard deviation, far fewer may do.";
    }

    private static BaselineReturns declared(ForecastRequest request, Range rewards) {
        if (request.baselinePolicyId() != null || request.candidatePolicyId() != null) {
            throw new Refusal(
                    Field.DATASET, "Only a log shows where the policies differ. Give one, or leave them out.");
        }
        double discount = requireNonNullElse(
                ReturnKind.of(request.discount(), request.horizon(), null).discount(), 0.0);
        return BaselineReturns.of(
                returnsOf(rewards, request.horizon(), discount),
                requireNonNull(request.baselineMean()),
                request.standardDeviation());
    }

    private static Range returnsOf(Range rewards, @Nullable Integer horizon, double discount) {
        if (discount == 1 && horizon == null) {
            throw new Refusal(Field.HORIZON, "At a discount of 1, a forecast needs it.");
        }
        return discount == 0 ? rewards : rewards.including(0).times(new Horizon(horizon, discount).weightFrom(0));
    }

    private BaselineReturns logged(ForecastRequest request, Range rewards) {
        if (request.standardDeviation() != null) {
            throw new Refusal(Field.STANDARD_DEVIATION, "The log shows it. Leave it out.");
        } else if (request.baselinePolicyId() == null || request.candidatePolicyId() == null) {
            throw new Refusal(
                    request.baselinePolicyId() == null ? Field.BASELINE : Field.CANDIDATE,
                    "A forecast from a log needs both policies.");
        }
        CertificationInputs inputs = finder.find(asCertification(request));
        if (inputs.data() instanceof StoredDataset dataset && dataset.isRollout() && !dataset.keeps(Extras.ARM_SHARE)) {
            // Only the baseline's arm is read, so the share that the old rollout had makes no difference.
            inputs = finder.find(inputs.request().with(Map.of("rolloutShare", RolloutPlan.USUAL_SHARE)));
        }
        Range returns = returnsOf(
                rewards, request.horizon(), requireNonNull(inputs.request().discount()));
        memory.requireRoom(needs.bytesToLoad(inputs));
        try (HeapBudget.Lease lease = memory.lease()) {
            lease.grow(needs.bytesToLoad(inputs));
            InputLoader.LoadedInputs loaded = loader.load(inputs);
            long most = Math.min(MOST_ROWS, Math.max(FEWEST_ROWS, MOST_WORK / (1 + loaded.conditions())));
            Study study = Study.of(
                    loaded.question(), loaded.policies(), sample(loaded.rows(), most), loaded.facts(), Progress.NONE);
            return BaselineSample.of(study.log(), loaded.question().dynamics(), rewards, returns);
        }
    }

    private static CertificationRequest asCertification(ForecastRequest request) {
        Map<String, @Nullable Object> fields = new HashMap<>();
        fields.put("datasetId", request.datasetId());
        fields.put("baselinePolicyId", request.baselinePolicyId());
        fields.put("candidatePolicyId", request.candidatePolicyId());
        fields.put("horizon", request.horizon());
        fields.put("discount", request.discount());
        return StoredJson.read(StoredJson.write(fields), CertificationRequest.class)
                .withDefaults();
    }

    /** Returns whole episodes with about so many rows in all. Counts stay whole, since a few of their rows hold most decisions. */
    private static LoadedLog sample(LoadedLog rows, long most) {
        Log log = rows.log();
        long stride = 1 + log.rows() / most;
        return stride == 1 || !log.isOrdered()
                ? rows
                : rows.only(log.starts().stream()
                        .filter(start -> Math.floorMod(Hashes.of(start), stride) == 0)
                        .flatMap(start -> IntStream.range(start, log.episodeEnd(start)))
                        .toArray());
    }
}
