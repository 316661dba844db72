package dev.surety.internal.check;

import dev.surety.engine.mdp.Sample;
import dev.surety.engine.proof.AimedBet;
import dev.surety.internal.counts.Moments;
import java.util.BitSet;
import java.util.List;

/** Some of a test's single decisions, whether they are rows or counts. An array of draws has one for each of {@link #rows}. */
interface Decisions {

    /** Returns the rows that have any of the decisions. */
    Sample rows();

    /** Returns how many of the decisions a row of the log has. */
    double countOf(int row);

    /** Returns a random share of the decisions, and then the others. */
    List<Decisions> cut(double share);

    /**
     * Bounds the average of the draws' means from below, by the drift-proof bound.
     *
     * @param floor no draw could be further below 0
     * @param known the same draws on other decisions, which size the bets
     */
    double driftProofBound(double[] draws, double floor, Moments known, double risk);

    /** Bounds the draws' mean from below by the aimed bet, which needs the draws to be identically distributed. */
    double aimedBound(double[] draws, double floor, AimedBet bet, Moments known, double risk);

    default Moments moments(double[] draws) {
        Sample rows = rows();
        Moments moments = Moments.NONE;
        for (int i = 0; i < draws.length; i++) {
            moments = moments.plus(Moments.of(draws[i], countOf(rows.row(i))));
        }
        return moments;
    }

    default double size() {
        return rows().episodeStarts().mapToDouble(this::countOf).sum();
    }

    /** Returns the pairs that the decisions take. */
    default BitSet pairs() {
        return rows().episodeStarts()
                .map(row -> rows().log().pair()[row])
                .collect(BitSet::new, BitSet::set, BitSet::or);
    }
}
