package dev.surety.engine.check;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RowOrder;
import dev.surety.engine.proof.HoldOut;
import java.util.Optional;

/**
 * A log ordered and cut in two, as evidence of the first format needs it.
 *
 * @param ratio the expected size of the test part over that of the training part
 * @param byEpisodes whether the cut lies at an episode's start
 * @deprecated use {@link HoldOut}
 */
@Deprecated
public record Split(Sample training, Sample test, double ratio, boolean byEpisodes) {

    /** Returns why the log has no order, if it has none. */
    public static Optional<String> obstacle(Problem problem, Logging logging) {
        return RowOrder.obstacle(Question.released(problem, logging.statements(), null, ""));
    }

    /**
     * Orders a log and splits it into a training part and a test part.
     *
     * @param fraction the training part's share
     * @param mayCutEpisodes whether the check can do without whole episodes
     */
    public static Split of(Log log, String digest, double fraction, boolean mayCutEpisodes) {
        boolean byTime = log.time() != null;
        Partition cut = Partition.of(
                RowOrder.shuffled(log, log.starts().stream().toArray(), digest, byTime),
                fraction,
                mayCutEpisodes,
                byTime);
        return new Split(cut.training(), cut.test(), cut.ratio(), cut.byEpisodes());
    }

    public Sample whole() {
        return training.slice(0, training.size() + test.size());
    }
}
