package dev.surety.certification;
/** The entries of an evidence archive, which {@link CertificateSigner} writes and {@link Verifier} reads. */
final class EvidenceFormat {
    static final String FORMAT = "surety-evidence/1\n";
    static final String FORMAT_ENTRY = "format";
    static final String ATTESTATION = "attestation.json";
    static final String INPUT = "input.csv";
    static final String BASELINE = "baseline.csv";
    static final String CANDIDATE = "candidate.csv";
    static final String WITNESS = "witness.bin";
    static final String SHADOW = "shadow.csv";

    private EvidenceFormat() {}
}
