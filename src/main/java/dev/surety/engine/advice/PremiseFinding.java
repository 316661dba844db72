package dev.surety.engine.advice;

/**
 * Evidence in the data against a premise. It can stop an ACCEPT, and never give one.
 *
 * @param text what the data shows, as a sentence
 * @param remedy the way out, as a sentence
 */
public record PremiseFinding(FindingCode code, String text, String remedy) {

    /** Returns the finding and its remedy as one warning. */
    public String asWarning() {
        return text + " " + remedy;
    }
}
