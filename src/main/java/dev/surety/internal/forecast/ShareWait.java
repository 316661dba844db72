package dev.surety.internal.forecast;

/** How long a trial puts off an ACCEPT while the arms' shares are a little off. Chance does that to some sound trials, so forecasts allow for it. */
public final class ShareWait {
    /**
     * The standard errors of excess from which an ACCEPT waits. An arm mostly loses its failures, as when its page crashes, and
     * that flatters only an arm of the candidate's. Then the actions that the candidate gives up are in excess.
     */
    private static final double SUSPICIOUS_IF_GIVEN_UP = 1;

    private static final double SUSPICIOUS_IF_ADDED = 2;

    /** Each standard error of a suspicious excess widens the distance from the estimate to the bound by this part. */
    private static final double WIDENING = 0.6;

    private ShareWait() {}

    /** Returns by what part that distance is widened, given each side's excess in standard errors. */
    public static double widening(double givenUp, double added) {
        return WIDENING
                * Math.max(givenUp > SUSPICIOUS_IF_GIVEN_UP ? givenUp : 0, added > SUSPICIOUS_IF_ADDED ? added : 0);
    }
}
