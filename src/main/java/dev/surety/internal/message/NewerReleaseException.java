package dev.surety.internal.message;

/** Evidence holds something that this release does not know. Ignoring it could change what is claimed. */
public final class NewerReleaseException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /**
     * Reports something in evidence that this release does not know.
     *
     * @param unknown a phrase such as: the field "horizon"
     */
    public NewerReleaseException(String unknown) {
        super("The evidence has " + unknown + ", which this release does not know. Verify it with a newer release.");
    }
}
