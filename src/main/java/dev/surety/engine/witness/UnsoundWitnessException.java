package dev.surety.engine.witness;

/** A witness does not prove what it claims. */
public final class UnsoundWitnessException extends RuntimeException {

    private static final long serialVersionUID = 1;

    UnsoundWitnessException(String message) {
        super(message);
    }
}
