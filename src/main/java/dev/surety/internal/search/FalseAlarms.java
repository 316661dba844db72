package dev.surety.internal.search;

/**
 * Shares out a trial's chance of a false finding, which is 1 in 200 however long it runs. A finding closes the gate even after the
 * ACCEPT, so levels that held for each batch alone would in the end withdraw every sound policy.
 */
public final class FalseAlarms {
    /** This false-alarm rate is for {@link ShareWatch}, which holds at all batches at once. */
    static final double OF_SHARES = 1.5e-3;

    /** This false-alarm rate is for {@link GroupWatch}, which holds at all batches at once. */
    static final double OF_GROUPS = 5e-4;

    /** This false-alarm rate is for the findings of all the batches' uploads together. */
    private static final double OF_UPLOADS = 5e-4;

    /** The scans of one log fire on at most 1 sound log in 200, and all of a trial's scans get this part of that. */
    private static final double PART_OF_SCANS = 0.5;

    /** Half of a level is spent after so many batches or looks. */
    private static final double HALF_LIFE = 6;

    private FalseAlarms() {}

    /**
     * Returns what multiplies the levels of one goal's scans.
     *
     * @param place of the batch, or of the scheduled look, from 0
     */
    static double shareOfScans(int place, int goals) {
        return PART_OF_SCANS * shareAt(place) / goals;
    }

    /** Returns the level that a finding of a batch's upload must meet. An upload makes up to three kinds of test. */
    public static double levelOfUpload(int place) {
        return OF_UPLOADS / 3 * shareAt(place);
    }

    /**
     * Returns the share of a false-alarm rate for the batch or look at this place. The shares sum to 1 over all places.
     */
    private static double shareAt(int place) {
        return HALF_LIFE / (HALF_LIFE + place) / (HALF_LIFE + place + 1);
    }
}
