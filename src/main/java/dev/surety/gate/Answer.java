package dev.surety.gate;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "GateAnswer", description = "Only ALLOW permits a deployment.")
record Answer(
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

    static Answer deny(String reason) {
        return new Answer(Decision.DENY, reason, null, null);
    }
}
