package dev.surety.engine.mdp;

/** A closed interval. */
public record Range(double min, double max) {

    public Range {
        if (!(min <= max)) {
            throw new IllegalArgumentException("Not an interval: [" + min + ", " + max + "]");
        }
    }

    public static Range of(double[] values) {
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            min = Math.min(min, value);
            max = Math.max(max, value);
        }
        return new Range(min, max);
    }

    public double width() {
        return max - min;
    }

    /** Returns the largest absolute value in the range. */
    public double magnitude() {
        return Math.max(Math.abs(min), Math.abs(max));
    }

    public boolean contains(double value) {
        return min <= value && value <= max;
    }

    public double clip(double value) {
        return Math.max(min, Math.min(max, value));
    }

    /** Returns the least product of the factor and a value in the range. */
    public double leastTimes(double factor) {
        return factor * (factor < 0 ? max : min);
    }

    /** Returns the range of the products of the factor and the values in this range. */
    public Range times(double factor) {
        return new Range(leastTimes(factor), -leastTimes(-factor));
    }

    /** Returns the range of the sums of a value from each range. */
    public Range plus(Range other) {
        return new Range(min + other.min, max + other.max);
    }

    public Range including(double value) {
        return new Range(Math.min(min, value), Math.max(max, value));
    }

    @Override
    public String toString() {
        return "[" + Figures.brief(min) + ", " + Figures.brief(max) + "]";
    }
}
