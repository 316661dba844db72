package dev.surety.internal.learn;

/**
 * A guardrail as a learner sees it: what a change costs on each row, and how much may be spent in all.
 *
 * @param cost each row's estimate of how far the change moves the guarded outcome the wrong way
 * @param room the most that these may add up to
 * @param squares the sum of the squared costs of the changes that have been made already
 */
record Budget(double[] cost, double room, double squares) {

    /** The check takes its own errors off, on rows whose costs differ from these by chance. So many errors cover both. */
    private static final double ERRORS = 4.3;

    /** Returns the share of a change that the budget can pay for, which is 1 if it covers it all. */
    double affordable(RegionSearch.Total change) {
        double needed = change.sum() + ERRORS * Math.sqrt(squares + change.squares());
        return needed <= room ? 1 : room > 0 ? room / needed : 0;
    }
}
