package dev.surety.evidence;

/** Each generation of evidence has an archive format and a predicate type, which go together. */
public enum EvidenceVersion {
    /** Its held-out test is planned again when it is verified. */
    UNPLANNED("surety-evidence/1\n", "urn:surety:certificate:1"),
    PLANNED("surety-evidence/2\n", "urn:surety:certificate:2");

    private final String format;
    private final String predicateType;

    EvidenceVersion(String format, String predicateType) {
        this.format = format;
        this.predicateType = predicateType;
    }

    public static EvidenceVersion of(boolean hasPlan) {
        return hasPlan ? PLANNED : UNPLANNED;
    }

    public String predicateType() {
        return predicateType;
    }

    String format() {
        return format;
    }
}
