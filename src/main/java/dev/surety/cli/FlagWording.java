package dev.surety.cli;

import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.message.Wording;
import dev.surety.platform.web.ProblemBody;
import java.util.Map;

/**
 * Names request fields and upload parameters as the command line's flags.
 *
 * @param mapFlag the flag that gives an upload parameter to the file that a message is about
 */
record FlagWording(String mapFlag) implements Wording {
    static final FlagWording LOG = new FlagWording("--map");

    /** The fields that have a flag of their own. The others are given with {@code --set}. */
    private static final Map<Field, String> FLAGS = Map.ofEntries(
            Map.entry(Field.DATASET, "--log"),
            Map.entry(Field.MODEL, "--model"),
            Map.entry(Field.BASELINE, "--baseline"),
            Map.entry(Field.CANDIDATE, "--candidate"),
            Map.entry(Field.CANDIDATES, "--candidate"),
            Map.entry(Field.CANDIDATE_SAW_DATA, "--candidate-unseen"),
            Map.entry(Field.LOGGING_POLICY, "--logging-policy"),
            Map.entry(Field.EVEN_SPLIT, "--even-split"),
            Map.entry(Field.ROLLOUT_SHARE, "--rollout-share"),
            Map.entry(Field.GAIN, "--gain"),
            Map.entry(Field.RELATIVE_GAIN, "--relative-gain"),
            Map.entry(Field.BASELINE_MEAN, "--baseline-mean"),
            Map.entry(Field.STANDARD_DEVIATION, "--standard-deviation"),
            Map.entry(Field.DISCOUNT, "--discount"),
            Map.entry(Field.HORIZON, "--horizon"),
            Map.entry(Field.EACH_DECISION, "--each-decision"),
            Map.entry(Field.REWARD_RANGE, "--reward-range"),
            Map.entry(Field.PERIOD, "--period"),
            Map.entry(Field.WAIVE, "--waive"));

    /** Returns the wording for the messages of a route. */
    static FlagWording ofRoute(String path) {
        return path.startsWith("policies") ? new FlagWording("--policy-map") : LOG;
    }

    @Override
    public String of(Message.Setting setting) {
        String name = Wording.super.of(new Message.Setting(setting.field(), null));
        return FLAGS.getOrDefault(
                setting.field(), setting.value() == null ? name : "--set " + name + "=" + setting.value());
    }

    @Override
    public String of(Message.UploadParameter parameter) {
        return (parameter.continues() ? " " : "") + mapFlag + " " + parameter.name() + "=" + parameter.value();
    }

    /** Returns one of a problem's errors, with the flag or the line that it is about. */
    String sentence(ProblemBody.Item error) {
        String place =
                error.field().map(field -> of(new Message.Setting(field, null))).orElse(error.place());
        return (place.isEmpty() ? "" : place + ": ") + error.message().in(this);
    }
}
