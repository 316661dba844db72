package dev.surety.gate;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "GateAnswer", description = "Only ALLOW permits a deployment.")
record GateAnswer(
        Decision decision,
        String reason,
        @Nullable String certificationId,

        @Schema(description = "The risk spent on the certificate's data by now.") @Nullable
        Double riskSpent) {

    enum Decision {
        ALLOW,
        DENY,
        PENDING
    }

    static GateAnswer deny(String reason) {
        return new GateAnswer(Decision.DENY, reason, null, null);
    }
}
