package dev.surety.engine.check;

import dev.surety.engine.proof.ReplayPlan;
import org.jspecify.annotations.Nullable;

/** One way to replay one policy, before it has its share of the risk. */
record PassDraft(BoundForecast forecast, ReplayPlan.@Nullable InOrder inOrder, ReplayPlan.@Nullable Pooled pooled) {

    ReplayPlan.Pass given(double share, double risk) {
        return new ReplayPlan.Pass(share, forecast.bets(share * risk), inOrder, pooled);
    }
}
