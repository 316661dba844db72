package dev.surety.dataset;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import io.swagger.v3.oas.annotations.media.Schema;

/** Holds evidence in the data against a premise. This is stored as JSON, so fields may be added but never changed. */
@Schema(name = "Finding", description = "Evidence in the data against a premise, and the way out.")
public record FindingBody(FindingCode code, String text, String remedy) {

    public static FindingBody of(PremiseFinding finding) {
        return new FindingBody(finding.code(), finding.text(), finding.remedy());
    }

    public PremiseFinding toFinding() {
        return new PremiseFinding(code, text, remedy);
    }
}
