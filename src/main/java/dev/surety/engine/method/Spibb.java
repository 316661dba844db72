package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Space;

/** Rarely seen actions keep the baseline's probability, and the rest goes to the best other action (Laroche et al. 2019). */
final class Spibb extends CountBased {

    @Override
    public Candidate propose(Training training) {
        Space space = training.baseline().space();
        double[] visits = visitsOf(training);
        return iterate(training, (state, backups, probability) -> {
            int best = -1;
            double free = 0;
            for (int pair = space.from(state); pair < space.to(state); pair++) {
                if (visits[pair] > training.tuning().minVisits()) {
                    free += probability[pair];
                    probability[pair] = 0;
                    best = best < 0 || backups[pair] > backups[best] ? pair : best;
                }
            }
            if (best >= 0) {
                probability[best] = free;
            }
        });
    }
}
