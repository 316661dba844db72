package dev.surety.engine.mdp;

/** A request that cannot be certified as it stands, with the field to change. */
public final class Refusal extends RuntimeException {

    private static final long serialVersionUID = 1;

    private final String field;

    public Refusal(String field, String message) {
        super(message);
        this.field = field;
    }

    /** The request's field, nested names joined by slashes. */
    public String field() {
        return field;
    }
}
