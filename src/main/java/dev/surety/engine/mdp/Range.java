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

    /** The largest absolute value inside. */
    public double magnitude() {
        return Math.max(Math.abs(min), Math.abs(max));
    }

    public boolean contains(double value) {
        return min <= value && value <= max;
    }

    public double clip(double value) {
        return Math.max(min, Math.min(max, value));
    }

    public Range including(double value) {
        return new Range(Math.min(min, value), Math.max(max, value));
    }

    @Override
    public String toString() {
        return "[" + Figures.brief(min) + ", " + Figures.brief(max) + "]";
    }
}
