package dev.surety.engine.solve;

/** The worst case over one kind of ball. An instance remembers its last solution, and serves one thread. */
interface Ball {

    /**
     * Returns the least mean of {@code z} over the ball.
     *
     * @param z the outcomes' values, from index 0
     * @param p their estimated probabilities, from index {@code from}
     * @param least the value of the worst outcome allowed, listed or not
     */
    double minimise(double[] z, double[] p, int from, int size, double least, double radius);

    /**
     * Writes the minimising probabilities of the listed outcomes into {@code out}, from index 0.
     *
     * @return the probability left over for the worst outcome
     */
    double distribute(double[] z, double[] p, int from, int size, double[] out);
}
