package dev.surety.internal.archive;

/** The entries of an evidence archive, which {@link EvidenceWriter} writes and {@link EvidenceReader} reads. */
public final class EvidenceFormat {
    static final String FORMAT_ENTRY = "format";
    public static final String ATTESTATION = "attestation.json";
    public static final String INPUT = "input.csv";
    public static final String BASELINE = "baseline.csv";
    public static final String CANDIDATE = "candidate.csv";
    public static final String LOGGER = "logger.csv";
    public static final String WITNESS = "witness.bin";
    public static final String PLAN = "plan.json";
    public static final String GUARDRAILS = "guardrails.bin";
    public static final String SHADOW = "shadow.csv";

    private EvidenceFormat() {}

    /** Returns the entry name of a trial's batch, counted from 0. A trial has these entries in place of the input. */
    public static String batch(int place) {
        return "batches/" + place + ".csv";
    }
}
